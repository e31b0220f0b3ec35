* A sketch pad. The 2840 tracks the pen and stretches the line by itself, by the technique of Table 12 in IBM's manual:
* show a pattern, branch on what the pen saw, and store the beam's position with GSXY. The host hears nothing until
* the pen is lifted.
*
* The 2840 has no registers and no arithmetic. Its memory is "switches": transfers whose addresses GMVA rewrites.
* A subroutine is called by storing the return address in its last order.

RU       EQU   4                        ; a raster unit; the pen sees 6 of them in each direction
INDENT   EQU   39*RU                    ; where the light buttons start
TOOLBAR  EQU   36*RU                    ; and their height
PITCH    EQU   21*RU                    ; of large characters

*-----------------------------------------------------------------------------------------------------------------------
* Each picture

TOP      GSRT
RESUME   GTDD  *+2                      ; forget any detect
         GPDI

* The light buttons come first, so that a press on one interrupts, and is used up before it can start a line.
BUTTONS  GESD                           ; becomes GDPD while a line is being drawn
         GEVM
         GDV   INDENT,TOOLBAR,B
         GECP  L
LINE     GTXT  'LINE   '
FREEHAND GTXT  'FREEHAND   '
ERASE    GTXT  'ERASE   '
UNDO     GTXT  'UNDO   '
CLEAR    GTXT  'CLEAR   '
RESET    GTXT  'RESET'
BUTTONS2 GESD
TOOL     GTRU  DRAW                     ; switch, set by the host: DRAW or PICK

* After GESD, GTND transfers only if the pen's switch is closed: that is how the program feels the pen go down.
DRAW     GTND  DOWN
UP       GTRU  HOVER                    ; switch: RELEASE while a line is being drawn
RELEASE  GMVA  RETURN+2,BADDR=DONE      ; one last look, before the hand moves on
         GTRU  TRACK
HOVER    GMVA  SEEK+2,BADDR=SWEEP       ; the next press may search the whole screen
         GMVA  HOOK+2,BADDR=LEAVE
         GTRU  FOLLOW
DOWN     GTRU  PRESS                    ; switch: HELD while a line is being drawn
PRESS    GMVA  HOOK+2,BADDR=PIN
HELD     GMVA  LOST+2,BADDR=SEEK
FOLLOW   GMVA  RETURN+2,BADDR=SHOW
         GTRU  TRACK

* The host's list calls TRACK or PAUSE every few milliseconds, so that even a fast hand has not gone far.
SHOW     GENSD
         GDRD
         GMVA  MARGIN2+2,BADDR=DRAWING
         GMVA  DRAWN+2,BADDR=BAND
         GTRU  MARGIN
DRAWN    GTRU  BAND                     ; the host's list ends by coming here

* The rubber band. GSXY stores no blanking bit, so the beam gets to its start as a point.
BAND     GTRU  CROSS                    ; switch: STRETCH while a line is being drawn
STRETCH  GEPM
ANCHOR   GDV   0,0,U
         GEVM
TIP      GDV   0,0,U

* The tracking cross. A pen that brushes its arms picks it up.
CROSS    GTDD  GLIMPSE
ARMS     GEPM
CENTRE   GDV   3000,3080,U
         GEVI2
         REPT  4,N
         GDV   COS(90*N,10*RU),SIN(90*N,10*RU),B
         GDV   COS(90*N,16*RU),SIN(90*N,16*RU),U
         GDV   -COS(90*N,26*RU),-SIN(90*N,26*RU),B
         ENDR
         GTND  FINISH
         GMVA  LOCK+2,BADDR=SPIRAL
FINISH   GTRU  TOP                      ; switch: SAMPLE in freehand
GLIMPSE  GMVA  SEEK+2,BADDR=SWEEP
         GTRU  ARMS

* The pen has gone down and been found: start a line at the beam.
PIN      GSXY  ANCHOR
         GMVD  BUTTONS,BDATA=2A85
         GMVA  UP+2,BADDR=RELEASE
         GMVA  DOWN+2,BADDR=HELD
         GMVA  BAND+2,BADDR=STRETCH
         GMVA  HOOK+2,BADDR=LEAVE
HISTORY  GMVA  FINISH+2,BADDR=TOP       ; the host puts SAMPLE here for freehand
         GTRU  LEAVE

* The two ways of calling the host, which tells them apart by the address that Sense gives.
SAMPLE   GEOS
SAMPLED  EQU   *
DONE     GMVA  IDLE2+2,BADDR=LIFT
         GTRU  IDLE
LIFT     GEOS

* The host starts here when it has stopped the picture part way.
AFRESH   GMVA  IDLE2+2,BADDR=RESUME
IDLE     GMVD  BUTTONS,BDATA=2A84
         GMVA  UP+2,BADDR=HOVER
         GMVA  DOWN+2,BADDR=PRESS
         GMVA  BAND+2,BADDR=CROSS
         GMVA  HOOK+2,BADDR=LEAVE
         GMVA  FINISH+2,BADDR=TOP
IDLE2    GTRU  RESUME

*-----------------------------------------------------------------------------------------------------------------------
* Erasing. A press on a line interrupts, and its address tells the host which. A press beside one is searched for, and
* a point is shown under the pen, so that Read XY tells the host where.

PICK     GDPD
         GMVA  MARGIN2+2,BADDR=PICK2
         GTRU  MARGIN
PICK2    GESD
         GMVA  DRAWN+2,BADDR=PICK3
         GTRU  DRAWING
PICK3    GTND  BESIDE
         GMVA  SEEK+2,BADDR=SWEEP
         GTRU  TOP
BESIDE   GMVA  HOOK+2,BADDR=POINT
         GMVA  LOST+2,BADDR=SEEK
         GMVA  LOCK+2,BADDR=LOST
         GMVA  RETURN+2,BADDR=TOP
         GTRU  TRACK
POINT    GPDI
         GESD
         GEPI2
NEARBY   GDV   0,0,U
         GTRU  LEAVE

*-----------------------------------------------------------------------------------------------------------------------
* The frame and the words around the drawing

MARGIN   GEVM
         GDV   12*RU,932*RU,B
         GDV   1011*RU,932*RU,U
         GDV   1011*RU,72*RU,U
         GDV   12*RU,72*RU,U
         GDV   12*RU,932*RU,U
         GDV   24*RU,1000*RU,B
         GECP  L
         GTXT  'SKETCH PAD           NAME '
         GECF  L
         CURSOR
NAME     DC    CL20' '
         GEVM
         GDV   24*RU+26*PITCH-8*RU,982*RU,B
         GDV   24*RU+45*PITCH+8*RU,982*RU,U
         GDV   22*RU,954*RU,B
         GECP  B
MESSAGE  DC    CL70' '
         GEVM
CHOSEN   DS    20X                      ; the host's box around the tool in use
MARGIN2  GTRU  DRAWING

NAME_LENGTH    EQU L'NAME
MESSAGE_LENGTH EQU L'MESSAGE

*-----------------------------------------------------------------------------------------------------------------------
* Tracking. PAUSE first spends 4 ms on blanked vectors, if there is a pen to follow.

PAUSE    GTRU  RETURN                   ; switch: DAWDLE while the pen is in sight
DAWDLE   GEVM
         REPT  40,N
         GDV   N%2*4095,0,B
         ENDR

TRACK    GENSD
         GDRD
         GTND  *+8                      ; a pen that saw any of the picture is worth searching for
         GMVA  SEEK+2,BADDR=SWEEP
         GMVA  RETRY+2,BADDR=LOCK
         GEPM
POSITION GDV   3000,3080,U
         GTDD  *+2

* Four dots stand just out of sight of a pen that is on the centre. While it sees one, the pattern moves that way.
DOTS     GEPI2
         GDV   7*RU,0,U
         GTDD  RIGHT
         GEPI2
         GDV   -14*RU,0,U
         GTDD  LEFT
         GEPI2
         GDV   7*RU,7*RU,U
         GTDD  ABOVE
         GEPI2
         GDV   0,-14*RU,U
         GTDD  BELOW
         GEPI2
         GDV   0,7*RU,U
         GTDD  FOUND
RETRY    GTRU  LOCK                     ; switch: LEAVE once this call has searched
LOCK     GTRU  LOST                     ; switch, the manual's "lock on": SPIRAL while the pen is in sight
LOST     GTRU  LEAVE                    ; switch: SEEK once a picture, if the pen is down
SEEK     GTRU  SWEEP                    ; switch: into REST after a sweep that saw nothing

FOUND    GSXY  POSITION
         GSXY  CENTRE
         GSXY  TIP
         GMVA  LOCK+2,BADDR=SPIRAL
         GMVA  PAUSE+2,BADDR=DAWDLE
         GMVA  SEEK+2,BADDR=SWEEP
HOOK     GTRU  LEAVE                    ; switch: PIN or POINT, to act where the pen was found
LEAVE    GMVA  LOST+2,BADDR=LEAVE
RETURN   GTRU  TOP

* One routine for each dot, anticlockwise from the right.
STEP     EQU   16                       ; bytes in each
RIGHT    REPT  4,N
         GEPI2
         GDV   COS(90*N,RU),SIN(90*N,RU),U
         GTDD  RIGHT+N*STEP
         GEPI2
         GDV   -COS(90*N,7*RU),-SIN(90*N,7*RU),B
         GTRU  DOTS
         ENDR
ABOVE    EQU   RIGHT+STEP
LEFT     EQU   RIGHT+2*STEP
BELOW    EQU   RIGHT+3*STEP

* The pen has outrun the dots: a square spiral of 10-unit vectors reaches 50 units in 2 ms, and stops where it is seen.
SPIRAL   GMVA  RETRY+2,BADDR=LEAVE
         REPT  21,SIDE
         REPT  SIDE/2+1
         GEVI2
         GDV   COS(90*SIDE,10*RU),SIN(90*SIDE,10*RU),U
         GTDD  BACK+SIDE%4*8
         ENDR
         ENDR
         GMVA  LOCK+2,BADDR=LOST
         GMVA  PAUSE+2,BADDR=RETURN
         GTRU  LOST

* The beam has gone a little past the pen. There is one way back, of 8 bytes, for each direction.
BACK     REPT  4,N
         GEPI2
         GDV   -COS(90*N,3*RU),-SIN(90*N,3*RU),B
         GTRU  DOTS
         ENDR

* The pen has come down somewhere new: sweep the screen from the top in rows 11 units apart, for up to 10 ms.
SWEEP    GMVA  RETRY+2,BADDR=LEAVE
         REPT  93,ROW
         GEVM
         GDV   (8+ROW%2*1008)*RU,(1018-11*ROW)*RU,B
         GDV   (1016-ROW%2*1008)*RU,*,U
         GTDD  ALONG+ROW%2*WAY
         ENDR

* The pen is off the grid. So that the screen does not stay flooded, count off half a second before the next sweep.
REST     REPT  20,N
         GMVA  SEEK+2,BADDR=REST+(N+1)*10
         GTRU  LEAVE
         ENDR
         GTRU  SWEEP

* Go back along the row that was seen, in steps of 63 and then of 9: leftward, or rightward for an odd row.
COARSE   EQU   16*8+4                   ; bytes in the first part
WAY      EQU   COARSE+4+7*8+4           ; and in both
ALONG    REPT  2,ODD
WARD     SET   (2*ODD-1)*RU
         REPT  16
         GEVI2
         GDV   63*WARD,0,U
         GTDD  ALONG+ODD*WAY+COARSE
         ENDR
         GTRU  LEAVE
         GEVI2
         GDV   -63*WARD,0,B
         REPT  7
         GEVI2
         GDV   9*WARD,0,U
         GTDD  BACK+(1-ODD)*16
         ENDR
         GTRU  LEAVE
         ENDR

*-----------------------------------------------------------------------------------------------------------------------
* The host's list of the drawing goes here.

DRAWING  GTRU  DRAWN
