* A 2250's full screen of 2,800 vectors that moves in every frame. A pen on the line at the top adds one more, at the end.

TOP      GSRT
         GENSD
         GDRD
         GEVM
         GDV   1800,3900,B
         GDV   2300,3900,U
SWITCH   GTRU  LEFT
LEFT     GMVA  SWITCH+2,BADDR=RIGHT
         GEVM
         GDV   256,400,B
         GTRU  ZIGZAG
RIGHT    GMVA  SWITCH+2,BADDR=LEFT
         GEVM
         GDV   264,400,B
ZIGZAG   GEVI2
         REPT  2799,N
         GDV   64-N/56%2*128,32-N%2*64+N%56/55*64,U
         ENDR
         GTDD  SEEN
         GTRU  TOP
SEEN     GEVM
         GDV   1800,100,B
         GDV   2300,100,U
         GTRU  TOP
