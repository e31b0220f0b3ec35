* The 63 glyphs of Table 3, in the order of the table. At this size they take
* 19 ms, so the list runs free: waiting for the clock would halve its rate.
TOP      CONTROL SIZE=4,INTENSITY=NORMAL
         REPT  63,N
         CHAR  X'C1'+N,56+108*(N%9),890-138*(N/9)
         ENDR
         BRANCH TOP
