* The program in the appendix of the 7580's manual, with a caller. It makes two words
* of a display list, for a vector from 100,100 to 500,500, and starts the display.

         ORG      X'200'
START    BAL,11   DV
         WAIT                        ; the display needs no more help
         B        $-1

DV       LW,10    CX1
         SLS,10   10                 ; X is bits 12 to 21
         OR,10    CY1
         OR,10    L(X'41000000')     ; a vector, blanked
         STW,10   VIMGE1
         LW,10    CX2
         SLS,10   10
         OR,10    CY2
         OR,10    L(X'41100000')     ; a vector, lit
         STW,10   VIMGE2
         LI,2     VIMGE
         OR,2     L(X'C0000000')     ; OP 3: start at that address
         WD,2     X'BC00'
         RD,0     X'BC20'
         BCS,2    $-1                ; CC3: the WD was refused
         B        *11
CX1      DATA     100
CY1      DATA     100
CX2      DATA     500
CY2      DATA     500

         ORG      X'1000'
VIMGE    DATA     X'82200000'        ; normal size and intensity
VIMGE1   DATA     X'41000000'
VIMGE2   DATA     X'41100000'
         DATA     X'B0001000'        ; wait for the clock, and go round
         END      START
