* The character editor's fixed part. The program writes the rest of its list.

* The display waits here until the program starts.
WAIT     BRANCH WAIT,CYCLE

* The frame around the chosen character, from that character's corner.
CHOSEN   SUBR
         MOVE  -6,-9,REL,SHORT,REPEAT,INHIBIT
         STEP  12,0,12,0,12,0,0,14,0,13,0,13,0,14
         STEP  -12,0,-12,0,-12,0,0,-14,0,-13,0,-13,0,-14,EXIT
         RETURN
