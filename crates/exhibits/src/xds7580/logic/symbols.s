* The symbols of the logic-design program, as display subroutines. Each is
* called with the beam 32 units to the right of the symbol's middle; those that
* others call leave it there. The gun sees none of them.

* The display waits here until the program starts.
WAIT     BRANCH WAIT,CYCLE

AND      SUBR
         MOVE  0,0,REL,SHORT,REPEAT,INHIBIT
         STEP  -1,9, -4,7, -7,7, -7,4, -9,1, -12,0
         STEP  -12,0, -12,0, 0,-14, 0,-14, 0,-14, 0,-14
         STEP  12,0, 12,0, 12,0, 9,1, 7,4, 7,7
         STEP  4,7, 1,9, EXIT
         RETURN

OR       SUBR
         MOVE  0,0,REL,SHORT,REPEAT,INHIBIT
         STEP  -6,10, -8,8, -9,6, -11,3, -12,1, -9,0
         STEP  -9,0, 5,-9, 3,-10, 1,-9, -1,-9, -3,-10
         STEP  -5,-9, 9,0, 9,0, 12,1, 11,3, 9,6
         STEP  8,8, 6,10, EXIT
         RETURN

XOR      SUBR
         CALL  OR
         MOVE  0,0,REL,SHORT,REPEAT,INHIBIT
         STEP  -15,6, -14,5, -15,6, -14,5, -15,6, DARK
         STEP  5,-9, 3,-10, 1,-9, -1,-9, -3,-10, -5,-9, EXIT
         RETURN

NAND     SUBR
         CALL  AND
         CALL  BUBBLE
         RETURN

NOR      SUBR
         CALL  OR
         CALL  BUBBLE
         RETURN

NOT      SUBR
         MOVE  0,0,REL,SHORT,REPEAT,INHIBIT
         STEP  -14,6, -14,7, -14,7, -14,6, 0,-13, 0,-13
         STEP  0,-13, 0,-13, 14,6, 14,7, 14,7, 14,6, EXIT
         CALL  BUBBLE
         RETURN

BUBBLE   SUBR
         MOVE  0,0,REL,SHORT,REPEAT,INHIBIT
         STEP  1,4, 4,1, 4,-1, 1,-4, -1,-4, -4,-1
         STEP  -4,1, -1,4, EXIT
         RETURN

BOX      SUBR
         MOVE  0,0,REL,SHORT,REPEAT,INHIBIT
         STEP  0,14, 0,14, -13,0, -13,0, -12,0, -13,0
         STEP  -13,0, 0,-14, 0,-14, 0,-14, 0,-14, 13,0
         STEP  13,0, 12,0, 13,0, 13,0, 0,14, 0,14, EXIT
         RETURN

* The return puts the character size back.
FLIP     SUBR
         CALL  BOX
         CONTROL SIZE=2
         CHAR  C'T',-44,-18,REL,INHIBIT
         RETURN

CLOCK    SUBR
         CALL  BOX
         MOVE  0,0,REL,SHORT,REPEAT,INHIBIT
         STEP  -10,-12, DARK
         STEP  -11,0, 0,12, 0,12, -11,0, 0,-12, 0,-12
         STEP  -11,0, 0,12, 0,12, -11,0, EXIT
         RETURN

* A knife switch, off and on.
OPEN     SUBR
         CALL  BOX
         MOVE  0,0,REL,SHORT,REPEAT,INHIBIT
         STEP  -9,0, -9,0, 0,6
         STEP  -5,14, DARK
         STEP  -11,-10, -12,-10, -9,0, -9,0, EXIT
         RETURN

CLOSED   SUBR
         CALL  BOX
         MOVE  0,0,REL,SHORT,REPEAT,INHIBIT
         STEP  -9,0, -9,0, 0,6
         STEP  5,1, DARK
         STEP  -11,-2, -11,-3, -11,-2, -9,0, -9,0, EXIT
         RETURN

LAMP     SUBR
         MOVE  0,0,REL,SHORT,REPEAT,INHIBIT
         STEP  -8,0, DARK
         STEP  -2,9, -5,8, -8,5, -9,2, -9,-2, -8,-5
         STEP  -5,-8, -2,-9, 2,-9, 5,-8, 8,-5, 9,-2
         STEP  9,2, 8,5, 5,8, 2,9, -2,9, -5,8
         STEP  -11,-11, -12,-12, -11,-11
         STEP  11,0, 12,0, 11,0, DARK
         STEP  -11,11, -12,12, -11,11
         STEP  12,-4, 13,-5, 12,-4, 12,-4, DARK, EXIT
         RETURN

LIT      SUBR
         CALL  LAMP
         MOVE  0,0,REL,SHORT,REPEAT,INHIBIT
         STEP  -2,0, DARK
         STEP  11,0
         STEP  -4,12, -4,12, DARK
         STEP  -9,-6
         STEP  -15,11, DARK
         STEP  4,10
         STEP  -13,0, -13,0, DARK
         STEP  4,-10
         STEP  -15,-11, DARK
         STEP  -9,6
         STEP  0,-12, 0,-12, 0,-12, 0,-12, DARK
         STEP  9,6
         STEP  15,-11, DARK
         STEP  -4,-10
         STEP  13,0, 13,0, DARK
         STEP  -4,10
         STEP  15,11, DARK
         STEP  9,-6, EXIT
         RETURN

ERASE    SUBR
         MOVE  0,0,REL,SHORT,REPEAT,INHIBIT
         STEP  -5,11, -5,11, DARK
         STEP  -15,-15, -14,-14, -15,-15
         STEP  15,0, 14,0, 15,0, DARK
         STEP  -15,15, -14,14, -15,15, EXIT
         RETURN
