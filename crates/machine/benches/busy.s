* A processor that never waits, and a display with all the short vectors that fit in a frame.

START    LW,1     L(X'C0000000'+TOP)
         WD,1     X'BC00'
AGAIN    LI,2     100
WORK     LW,3     TABLE,2
         AW,3     2
         MI,3     5
         SLS,3    -2
         STW,3    TABLE,2
         CB,3     *2
         BDR,2    WORK
         RD,4     X'BC20'
         B        AGAIN
TABLE    RES      101

         ORG      X'1000'
TOP      MOVE     40,40,SHORT,REPEAT
         REPT     923,N
DX       SET      15-N/21%2*30
         STEP     DX,15,DX,-15,DX,1
         ENDR
         STEP     EXIT
         BRANCH   TOP,CYCLE
         END      START
