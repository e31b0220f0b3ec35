# A guest that does one job each time the restart key is pressed, logs every CSW that it gets, and stops.
# rig.py writes the job and reads the log.

        .equ CSW, 0x40
        .equ CAW, 0x48
        .equ OLD_PSW, 0x38

        .text
        .long 0, start
        .org 0x68
        .long 0x00020000, 0xBAD
        .org 0x78
        .long 0, interrupted

        .org 0x200
start:  sr %r9,%r9                      # bytes logged
        lm %r2,%r6,job
        stck began
        ltr %r4,%r4
        bz listen
again:  st %r3,CAW
1:      xc CSW(8,0),CSW
        .long 0x9C002000                # SIO 0(2)
        bc 1,no_device
        bc 2,1b
        bc 8,2f
        sth %r2,OLD_PSW+2
        cli CSW+4,0
        be 1b
        bal %r12,sort
        b 1b
2:      ltr %r6,%r6
        bnz poll
        bal %r12,wait
        bnz 2b
ended:  mvc ending(8,0),CSW
        ltr %r5,%r5
        bm done                         # an attention that was not asked for has come
        bct %r4,again
listen: ltr %r5,%r5
        bnp done
        bal %r12,wait
        b listen
done:   stck finished
        st %r9,logged
        lpsw stopped

# Stays disabled, so that Hercules 3.13 leaves an attention pending.
poll:   .long 0x9D002000                # TIO 0(2)
        bc 11,poll
        sth %r2,OLD_PSW+2
        bal %r12,sort
        bnz poll
        b ended

# Logs unsolicited status with its device, and counts it off r5. Any other sets condition code 0.
wait:   lpsw enabled_wait
interrupted:
sort:   clc CSW+1(3,0),zero
        be 1f
        cr %r0,%r0
        br %r12
1:      la %r1,log(%r9)
        mvc 0(2,%r1),OLD_PSW+2
        mvc 2(2,%r1),CSW+4
        la %r9,4(%r9)
        bctr %r5,0
        ltr %r12,%r12
        br %r12

no_device:
        lpsw device_wait

        .balign 8
enabled_wait:   .long 0xFE020000, 0
stopped:        .long 0x00020000, 0
device_wait:    .long 0x00020000, 3
zero:           .long 0

        .org 0x800
job:    .long 0                         # r2: the device
        .long 0                         # r3: the channel program
        .long 0                         # r4: how often to run it; it stops early at an attention that was not asked for
        .long 0                         # r5: how many attentions to wait for afterwards
        .long 0                         # r6: whether to wait by Test I/O
logged: .long 0
began:  .long 0, 0
finished: .long 0, 0
ending: .long 0, 0
log:
