* A four-dimensional cube that turns inside out, with no host at all.
*
* The assembler works out every frame. Each begins with a GMVA that points the GTRU at SHOW to the frame after it, so
* the 2840 plays them in turn. A quarter turn brings the figure back to where it began.

FRAMES   EQU   160
LENGTH   EQU   6+2+33*4+4               ; bytes in a frame
ONE      EQU   4096                     ; arithmetic is in 4096ths

* Four edges meet at each corner, so one line can run along all 32. These give the axis of each, two bits at a time.
PATH1    EQU   X'244D1244'
PATH2    EQU   X'DEE3B9EE'

TOP      GSRT
         GDPD                           ; no host would answer the pen
         GEVM
         GDV   2048-8*42,160,B
         GECP  L
         GTXT  'TESSERACT'
SHOW     GTRU  FIRST

FIRST    REPT  FRAMES,FRAME
         GMVA  SHOW+2,BADDR=FIRST+(FRAME+1)%FRAMES*LENGTH
         GEVM
SINE     SET   SIN(FRAME,ONE,4*FRAMES)
COSINE   SET   COS(FRAME,ONE,4*FRAMES)
CORNER   SET   0                        ; one bit for each axis
         REPT  33,EDGE
X        SET   (CORNER&1)*2-1
Y        SET   (CORNER&2)-1
Z        SET   (CORNER&4)/2-1
W        SET   (CORNER&8)/4-1

* Turn in the plane of X and W, and look from a distance along W.
FAR      SET   3*ONE+X*SINE+W*COSINE
X        SET   (X*COSINE-W*SINE)*2*ONE/FAR
Y        SET   Y*2*ONE*ONE/FAR
Z        SET   Z*2*ONE*ONE/FAR

* Look at that solid from one side and a little above.
DEPTH    SET   (SIN(32,X)+COS(32,Z))
ACROSS   SET   COS(32,X)-SIN(32,Z)
UP       SET   COS(16,Y)+SIN(16,DEPTH)
FAR      SET   6*ONE+COS(16,DEPTH)-SIN(16,Y)

         REPT  1-(EDGE+32)/33           ; the first corner only
         GDV   2048+ACROSS*5600/FAR,2250+UP*5600/FAR,B
         ENDR
         REPT  (EDGE+32)/33             ; all the others
         GDV   2048+ACROSS*5600/FAR,2250+UP*5600/FAR,U
         ENDR

BIT      SET   1<<((PATH1*(1-EDGE/16%2)+PATH2*(EDGE/16%2))>>EDGE%16*2&3)
CORNER   SET   (CORNER|BIT)-(CORNER&BIT)
         ENDR
         GTRU  TOP
         ENDR
