* What follows from a beam that covers half of the way to the accumulators in each byte time.

         DEVICE   cdc270

TITLE    TEXT     0,1610,84,'THE BEAM LAGS',ALIGN=CENTRE

* The manual's own example. The lag smooths the corners between the vectors.
         INTEN    BRIGHT
         PACE     58
CIRCLE9  CIRCLE   0,480,921
         INTEN    NORMAL
         PACE     12
         TEXT     0,680,100,'9 INCHES',ALIGN=CENTRE
         TEXT     0,460,72,'100 vectors',ALIGN=CENTRE
         TEXT     0,320,72,'167 µs',ALIGN=CENTRE

* The accumulators go round a square, and the beam cuts its corners. A fast beam is faint, so it does six laps.
PLAIN    POSITION -1720,224
         REPT     6
         REPT     8
         INC      4,0,16
         ENDR
         REPT     8
         INC      0,4,16
         ENDR
         REPT     8
         INC      -4,0,16
         ENDR
         REPT     8
         INC      0,-4,16
         ENDR
         ENDR
         WAIT
         TEXT     -1464,70,60,'A plain list',ALIGN=CENTRE
         TEXT     -1464,-40,60,'cuts corners',ALIGN=CENTRE

* At the same speed, BOX aims the accumulators beyond each corner.
         PACE     64
AIMED    REPT     6
         BOX      1208,224,1720,736
         ENDR
         PACE     12
         TEXT     1464,70,60,'Aiming ahead',ALIGN=CENTRE
         TEXT     1464,-40,60,'keeps them',ALIGN=CENTRE

* Five resets, each five inches up the screen. The beam comes on after 0, 1, 2, 4 and 16 byte times, and
* shows what is left of its journey. Each is done 24 times, or the start of the trace would be too faint to see.
         INTEN    BRIGHT
SETTLE   REPT     5,N
X        SET      256*N-512+(4-N)/3
DELAY    SET      ((1<<N)>>1)+8*(N/4)
         REPT     24
         POSITION X,-1791
         RESET    X,-767
         WAIT     DELAY
         REPT     8-DELAY+9*(N/4)
         INC      -0,-0
         ENDR
         ENDR
         ENDR
         INTEN    NORMAL
         TEXT     -511,-690,64,'0',ALIGN=CENTRE
         TEXT     -255,-690,64,'1',ALIGN=CENTRE
         TEXT     0,-690,64,'2',ALIGN=CENTRE
         TEXT     256,-690,64,'4',ALIGN=CENTRE
         TEXT     512,-690,64,'16',ALIGN=CENTRE
         TEXT     0,-1450,60,'Byte times in the dark after a reset.',ALIGN=CENTRE
         TEXT     0,-1560,60,'Too few leave a settling trace.',ALIGN=CENTRE

LEVELS   INTEN    DIM
         LINE     -1560,-800,-1000,-800
         INTEN    BRIGHT
         LINE     -1560,-600,-1000,-600
         INTEN    NORMAL
         LINE     -1560,-700,-1000,-700
         TEXT     -1280,-1000,60,'Three intensities',ALIGN=CENTRE

POINTS   REPT     29,N
         DOT      1000+20*N,-700+SIN(N,110,28)
         ENDR
         TEXT     1280,-1000,60,'Point plots',ALIGN=CENTRE
