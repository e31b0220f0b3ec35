* A kaleidoscope for a Sigma 5 and a 7580.
*
* The raster finds the gun, and its last places are kept in a ring. The main program turns
* that trail into one of two buffers, once for each arm, while the display draws the other.
* The two interrupt routines have a block of registers each, and only leave word for it.

ORDERS   EQU      X'BC00'            ; the first unit's direct I/O addresses
STATUS   EQU      X'BC20'
KEYBOARD EQU      X'BC40'
MOVETO   EQU      X'41200000'        ; Format 1: a vector that the gun cannot see
LINETO   EQU      X'41300000'        ; the same, lit
JUMP     EQU      X'A0000000'        ; Format 5: a branch
MOST     EQU      336                ; vectors that leave time for the text, at 60 Hz
RING     EQU      512                ; places kept
TURN     EQU      840                ; steps in a circle, which 1 to 8 all divide
MIDDLE   EQU      512
RIM      EQU      490
APART    EQU      14                 ; the gun must move this far to make a new place

         ORG      X'60'              ; the unit's pair of levels
         XPSD,8   PCPSD
         XPSD,8   KEYPSD

* ---- The main program

         ORG      X'200'
START    LI,1     X'C000'            ; the first two levels of group 2:
         WD,1     X'1202'            ; arm and enable them
         LW,1     L(X'EC000000'+TOP) ; start, with the raster on and multiple hits
         WD,1     ORDERS

NEXT     LI,1     0                  ; once a frame has begun, the old buffer is free
         STW,1    BEGUN
SLEEP    WAIT
         MTW,0    BEGUN
         BEZ      SLEEP

         XW,1     WIPE
         BEZ      $+3
         LI,1     0
         STW,1    KEPT
         LI,6     0
         XW,6     HIT
         BEZ      $+2
         BAL,14   KEEP

         LW,1     QUIET              ; it turns when the gun has been away for a second,
         CI,1     60
         BL       DRAW
         RD,0     0                  ; unless sense switch 1 is on
         BCS,8    DRAW
         LW,1     PHASE
         BDR,1    $+2
         LI,1     TURN
         STW,1    PHASE

DRAW     LW,4     SPARE              ; 4: where the next word goes
         LW,10    ARMS               ; 10: the arms still to draw
         LI,11    TURN
         DW,11    10
         STW,11   BETWEEN
         LI,11    MOST
         DW,11    10
         CW,11    KEPT
         BLE      $+2
         LW,11    KEPT
         MTW,0    11                 ; 11: the places in each arm
         BEZ      SHOW
         LW,1     PHASE              ; 1: this arm's angle

ARM      LW,8     COSINES,1
         LW,9     SINES,1
         LW,6     11                 ; 6: how far back in the ring
         LW,14    L(MOVETO)
PLACE    LW,2     NEWEST
         SW,2     6
         AI,2     1
         AND,2    L(RING-1)
         LW,12    XS,2
         LW,13    YS,2
         BAL,15   ROTATE
         SLS,5    10
         AW,5     7
         AW,5     L(MIDDLE*1024+MIDDLE)
         AND,14   PENS,2             ; only the first of an arm is always blanked
         OR,5     14
         STW,5    0,4
         LW,14    L(LINETO)
         AI,4     1
         BDR,6    PLACE
         SW,1     BETWEEN
         BGEZ     $+2
         AI,1     TURN
         BDR,10   ARM

SHOW     LW,5     L(JUMP+LEGEND)
         STW,5    0,4
         LW,4     SPARE
         OR,4     L(JUMP)
         XW,4     FIGURE             ; one store changes the whole picture
         AND,4    L(X'1FFFF')
         STW,4    SPARE
         B        NEXT

* Adds the raster hit in 6 to the ring. Returns by 14.
KEEP     LW,13    6
         AND,13   L(1023)
         AI,13    -MIDDLE
         LW,12    6
         SLS,12   -10
         AND,12   L(1023)
         AI,12    -MIDDLE-4          ; the raster reports X a little late
         BAL,15   SQUARE
         CI,5     RIM*RIM
         BLE      $+3
         MTW,1    LIFTED             ; out there, an arm would leave the screen
         B        *14
         LW,1     PHASE              ; turn it back, so that the first arm comes out under the gun
         LW,8     COSINES,1
         LCW,9    SINES,1
         BAL,15   ROTATE
         LW,10    5
         LW,11    7
         LW,2     NEWEST
         LW,4     L(MOVETO)
         LI,1     0
         XW,1     LIFTED
         BNEZ     ADD
         LW,4     L(LINETO)
         LD,12    10
         SW,12    XS,2
         SW,13    YS,2
         BAL,15   SQUARE
         CI,5     APART*APART
         BL       *14
ADD      AI,2     1
         AND,2    L(RING-1)
         STW,2    NEWEST
         STW,10   XS,2
         STW,11   YS,2
         STW,4    PENS,2
         LW,1     KEPT
         CI,1     RING
         BGE      *14
         MTW,1    KEPT
         B        *14

* Turns the place in 12 and 13 by the cosine in 8 and the sine in 9, into 5 and 7. Returns by 15.
ROTATE   LW,5     12
         MW,5     8                  ; an odd register keeps a product of one word
         LW,3     13
         MW,3     9
         SW,5     3
         SAS,5    -14
         LW,7     12
         MW,7     9
         LW,3     13
         MW,3     8
         AW,7     3
         SAS,7    -14
         B        *15

* The square of that place's distance, into 5. Returns by 15.
SQUARE   LW,5     12
         MW,5     12
         LW,3     13
         MW,3     13
         AW,5     3
         B        *15

* ---- The PC's interrupt: the top of the list, or a hit

PC       RD,1     STATUS
         CW,1     L(X'00800000')     ; PRI
         BAZ      SEEN
         MTW,1    BEGUN
         MTW,1    QUIET
SEEN     LB,2     1
         CI,2     X'80'              ; LGH
         BAZ      DONE
         CI,2     X'F0'              ; with Format 7, it was the raster
         BGE      RASTER
         MTW,1    WIPE               ; the gun can see nothing in the list but CLEAR
         B        GOON
RASTER   STW,1    HIT
         LI,2     0
         XW,2     QUIET
         CI,2     2                  ; a gun that is held is found after every frame
         BLE      GOON
         MTW,1    LIFTED
GOON     LW,1     L(X'40000000')     ; a hit has left the display idle
         WD,1     ORDERS
DONE     LPSD,11  PCPSD              ; clear the level, arm it, and go back

* ---- The keyboard's interrupt

KEY      RD,1     KEYBOARD
         CW,1     L(X'08000000')     ; RESET
         BAZ      $+2
         MTW,1    WIPE
         MTW,0    1                  ; KB is the sign
         BGEZ     OVER
         LI,2     1
         LB,1     1,2                ; the character is the second byte
         CLM,1    DIGITS
         BOL      OVER
         STB,1    COUNT
         AI,1     -C'0'
         STW,1    ARMS
OVER     LPSD,11  KEYPSD

         BOUND    8
PCPSD    DATA     0,0,PC,1<<4        ; the old status, and the new with its register block
KEYPSD   DATA     0,0,KEY,2<<4
DIGITS   DATA     C'1',C'8'

BEGUN    DATA     0                  ; frames since the main program last looked
QUIET    DATA     60                 ; frames since the gun was last found
HIT      DATA     0                  ; the status of a raster hit that is not yet kept
LIFTED   DATA     1                  ; the next place begins a new stroke
WIPE     DATA     0
ARMS     DATA     6
BETWEEN  DATA     0                  ; the angle from one arm to the next
PHASE    DATA     TURN
SPARE    DATA     BUFFER2
CURL     EQU      56                 ; the ring begins with a spiral
KEPT     DATA     CURL
NEWEST   DATA     CURL-1
XS       REPT     CURL,N
         DATA     290+COS(150+N*(99+N)/9,290-N*5)-(CURL-N)*2
         ENDR
         RES      RING-CURL
YS       REPT     CURL,N
         DATA     SIN(150+N*(99+N)/9,230-N*4)
         ENDR
         RES      RING-CURL
PENS     REPT     RING
         DATA     LINETO
         ENDR
SINES    REPT     TURN+TURN/4+1,N
         DATA     SIN(N,1<<14,TURN)
         ENDR
COSINES  EQU      SINES+TURN/4

* ---- The display list

         ORG      X'1100'
TOP      CONTROL  SIZE=1,INTENSITY=NORMAL,INTERRUPT
FIGURE   BRANCH   BUFFER1
LEGEND   TEXT     54,980,'ARMS',INHIBIT
COUNT    CHAR     C'6',18,980,INHIBIT
         TEXT     18,24,'CLEAR'
         BRANCH   TOP,CYCLE
BUFFER1  BRANCH   LEGEND
         RES      MOST
BUFFER2  RES      MOST+1
         END      START
