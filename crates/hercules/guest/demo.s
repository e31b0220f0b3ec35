# A stand-alone System/370 program for the 2250 at 00E0, for the GNU assembler. It is loaded at 0 and started by the
# restart key. It draws picture.s, and answers the pen and the keyboards with the channel programs of IBM's access method.
#
# It runs disabled, and takes interrupts only in `wait`. Everything but the picture lies below 4096, so it needs no base.
#
#   r0-r4  work        r8  the picture        r12  return from `wait`, `sort` and `note`
#   r6, r7 the queue's ends                   r13  return from `io`
#   r9     the next journal entry             r14  return from `show`

        .equ DEVICE, 0x0E0
        .equ CSW, 0x40
        .equ STATUS, 0x44
        .equ CAW, 0x48
        .equ JOURNAL, 0x2000            # a ring of 128 copies of `inputs`, one for each thing that happened
        .equ ENTRY, 32
        .equ NAME_LENGTH, 16
        .equ ANSWER_LENGTH, 40

        .equ ATTENTION, 0x80
        .equ CHANNEL_END, 0x08
        .equ DEVICE_END, 0x04
        .equ UNIT_CHECK, 0x02
        .equ BLANKED, 0x40

        .equ CC, 0x40                   # CCW flags
        .equ SLI, 0x20
        .equ SKIP, 0x10

        .equ LINES, 0                   # the picture's directory
        .equ LINES_END, 2
        .equ ANSWER, 4
        .equ FIELD, 6
        .equ TEXTS, 8

        .macro ccw code, address, flags, count
        .long (\code << 24) + \address
        .short (\flags) << 8, \count
        .endm

        .macro run program              # carries out a channel program
        la %r1,\program
        bal %r13,io
        .endm

        .macro say text                 # puts one of the texts in the answer line, and points r3 at it
        lh %r2,TEXTS(%r8)
        la %r2,\text*ANSWER_LENGTH(%r2,%r8)
        lh %r3,ANSWER(%r8)
        ar %r3,%r8
        mvc 0(ANSWER_LENGTH,%r3),0(%r2)
        .endm

        .macro decimal column, digits   # writes r2 into the answer line
        cvd %r2,packed
        unpk \column(\digits,%r3),packed(8,0)
        oi \column+\digits-1(%r3),0xF0
        .endm

        .text
        .long 0, start                  # restart
        .org 0x68
        .long 0x00020000, 0xBAD         # a program check ends in a disabled wait
        .org 0x78
        .long 0, interrupted

        .org 0x200
start:  l %r8,picture_address
        sr %r6,%r6
        sr %r7,%r7
        sr %r9,%r9
        mvc field(2,0),FIELD(%r8)
        mvi inputs,DEVICE_END

# Device End: the display has just become ready, and may have lost everything.
ready:  bal %r12,note
        run set_lamps
draw:   lh %r2,TEXTS(%r8)               # all of it, which empties the field
        bal %r14,show
        run insert_cursor
        run restart

idle:   xc inputs(ENTRY,0),inputs
        cr %r6,%r7
        bne 1f
        bal %r12,wait
        b idle
1:      ic %r2,queue(%r6)
        stc %r2,inputs
        la %r6,1(%r6)
        n %r6,queue_mask
        tm inputs,ATTENTION
        bz ready
        tm inputs,UNIT_CHECK
        bz key

pen:    run sense_and_position
        bal %r12,note
        tm sense+1,0x80                 # Light Pen Detect
        bz draw
        lh %r4,sense+2
        la %r2,0(%r4,%r8)
        oi 0(%r2),BLANKED
        say 0
        sh %r4,LINES(%r8)
        la %r2,4(%r4)
        srl %r2,2
        decimal 5, 2
        lh %r2,position
        srl %r2,2
        decimal 11, 4
        lh %r2,position+2
        srl %r2,2
        decimal 16, 4
answer: lh %r2,FIELD(%r8)               # up to the field, so that what is being typed stays
        bal %r14,show
        b idle

key:    run read_manual_input
        tm manual,0x20
        bo end_key
        bal %r12,note
        tm manual,0x10                  # CANCEL
        bo draw
        tm manual,0x40
        bz idle
        sr %r4,%r4                      # a function key turns its lamp on or off
        ic %r4,manual+1
        l %r2,lamp_0
        srl %r2,0(%r4)
        x %r2,lamps
        st %r2,lamps
        run set_lamps
        ltr %r4,%r4
        bz mend
        say 1
        lr %r2,%r4
        decimal 4, 2
        ic %r2,manual+2
        decimal 20, 3
        b answer

mend:   lh %r4,LINES(%r8)
1:      la %r2,0(%r4,%r8)
        ni 0(%r2),0xFF-BLANKED
        la %r4,4(%r4)
        ch %r4,LINES_END(%r8)
        bl 1b
        say 2
        b answer

end_key:
        run find_cursor
        run read_sense
        run read_field
        bal %r12,note
        say 3
        mvc 7(NAME_LENGTH,%r3),name
        lh %r2,sense+2                  # one past the cursor, so the first column is 1
        sh %r2,field
        decimal 35, 2
        run sound_alarm
        b draw

# Writes the first r2 bytes of the picture, and starts it.
show:   sth %r2,write+6
        run rewrite
        br %r14

# Carries out the channel program at r1. After a Unit Check it gives up the job in hand: Device End will follow.
io:     st %r1,CAW
1:      xc CSW(8,0),CSW
        .long 0x9C000000 + DEVICE       # SIO
        bc 1,no_device
        bc 2,1b
        bc 8,2f
        bal %r12,sort                   # status was pending
        b 1b
2:      bal %r12,wait
        bnz 2b
        tm STATUS,UNIT_CHECK
        bcr 8,%r13
        c %r1,sense_address
        be idle
        mvc inputs(1,0),STATUS
        run read_sense
        bal %r12,note
        b idle

# Waits for an interrupt. Unsolicited status is queued; any other sets condition code 0.
wait:   lpsw enabled_wait
interrupted:
sort:   cli STATUS,DEVICE_END
        be 1f
        tm STATUS,ATTENTION
        bcr 8,%r12
1:      ic %r0,STATUS
        stc %r0,queue(%r7)
        la %r7,1(%r7)
        n %r7,queue_mask
        ltr %r12,%r12
        br %r12

note:   l %r2,journal_address
        ar %r2,%r9
        mvc 0(ENTRY,%r2),inputs
        la %r9,ENTRY(%r9)
        n %r9,journal_mask
        br %r12

no_device:
        lpsw device_wait

        .balign 8
enabled_wait:       .long 0x80020000, 0
device_wait:        .long 0x00020000, DEVICE
packed:             .long 0, 0

rewrite:            ccw 0x07, origin, CC, 2
write:              ccw 0x01, picture, CC+SLI, 0
restart:            ccw 0x27, origin, 0, 2
read_field:         ccw 0x07, field, CC, 2
                    ccw 0x02, name, SLI, NAME_LENGTH
find_cursor:        ccw 0x07, field, CC, 2
                    ccw 0x06, 0, SLI+SKIP, NAME_LENGTH
read_sense:         ccw 0x04, sense, 0, 4
insert_cursor:      ccw 0x07, field, CC, 2
                    ccw 0x0F, 0, SLI, 2
read_manual_input:  ccw 0x0E, manual, 0, 3
sense_and_position: ccw 0x04, sense, CC, 4
                    ccw 0x12, position, 0, 4
set_lamps:          ccw 0x1B, lamps, 0, 4
sound_alarm:        ccw 0x0B, 0, SLI, 2

picture_address:    .long picture
sense_address:      .long read_sense
journal_address:    .long JOURNAL
journal_mask:       .long 128*ENTRY - 1
queue_mask:         .long 255
lamp_0:             .long 0x80000000
lamps:              .long 0
origin:             .short 0
field:              .short 0

inputs:             .byte 0             # the status
manual:             .fill 3
sense:              .fill 4
position:           .fill 8
name:               .fill NAME_LENGTH
queue:              .fill 256

        .org 0x1000
picture:
        .incbin "picture.bin"
