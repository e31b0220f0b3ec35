* A test card: both kinds of vector and point, and all 63 characters in both sizes.
* Coordinates are in 4096ths of the screen, four to a raster unit.

MIDDLE   EQU   2048
RADIUS   EQU   1900

TOP      GSRT
         GDPD                           ; no host would answer the pen

* The edge of the grid, with a tick every inch.
         GEVM
         GDV   0,0,B
         GDV   4095,0,U
         GDV   4095,4095,U
         GDV   0,4095,U
         GDV   0,0,U
         REPT  11,N
INCH     SET   (N+1)*4096/12
         GDV   INCH,0,B
         GDV   INCH,60,U
         GDV   4095,INCH,B
         GDV   4035,INCH,U
         GDV   4096-INCH,4095,B
         GDV   4096-INCH,4035,U
         GDV   0,4096-INCH,B
         GDV   60,4096-INCH,U
         ENDR

* A circle of vectors, and one of points inside it.
         GDV   MIDDLE+RADIUS,MIDDLE,B
         REPT  120,N
         GDV   MIDDLE+COS(3*N+3,RADIUS),MIDDLE+SIN(3*N+3,RADIUS),U
         ENDR
         GEPM
         REPT  120,N
         GDV   MIDDLE+COS(3*N,RADIUS-60),MIDDLE+SIN(3*N,RADIUS-60),U
         ENDR

* In each corner, a star of incremental vectors.
         REPT  4,CORNER
         GEVM
         GDV   380+CORNER%2*3336,380+CORNER/2*3336,B
         GEVI2
         REPT  24,N
DX       SET   COS(15*N,54)*4
DY       SET   SIN(15*N,54)*4
         GDV   DX/16*4,DY/16*4,B
         GDV   DX-DX/16*4,DY-DY/16*4,U
         GDV   -DX,-DY,B
         ENDR
         ENDR

* In the middle, a rose of 31 chords.
         GEVM
         GDV   MIDDLE,MIDDLE+620,B
         REPT  31,N
         GDV   MIDDLE+SIN(12*N+12,620,31),MIDDLE+COS(12*N+12,620,31),U
         ENDR

* On the left, lines that close up; on the right, points that do. The manual promises to part points 4 units apart.
GAP      SET   0
         REPT  14,N
         GDV   520+GAP,MIDDLE-300,B
         GDV   520+GAP,MIDDLE+300,U
GAP      SET   GAP+(14-N)*7
         ENDR
         REPT  6,N
         GEPM
         GDV   3576,MIDDLE+300-120*N,U
         GEPI2
         REPT  180/(14-2*N)
         GDV   -4*(14-2*N),0,U
         ENDR
         ENDR

* A line of text is centred by half its width: 42 for each large character after the first, and 28 for a basic one.
         GEVM
         GDV   MIDDLE-15*42,3420,B
         GECP  L
         GTXT  'IBM 2250 MODEL 3'
         GEVM
         GDV   MIDDLE-25*42,3120,B
         GECP  L
         GTXT  'ABCDEFGHIJKLMNOPQRSTUVWXYZ'
         GEVM
         GDV   MIDDLE-35*42,2920,B
         GECP  L
         GTXT  '0123456789¢.<(+|&&!$*);¬-/,%_>?:#@''="'
         GEVM
         GDV   MIDDLE-25*28,1200,B
         GECP  B
         GTXT  'ABCDEFGHIJKLMNOPQRSTUVWXYZ'
         GEVM
         GDV   MIDDLE-35*28,1060,B
         GECP  B
         GTXT  '0123456789¢.<(+|&&!$*);¬-/,%_>?:#@''="'
         GEVM
         GDV   MIDDLE-29*28,720,B
         GECP  B
         GTXT  'TYPE HERE:  '
         GECF  B
         CURSOR
         DC    CL18' '
         GTRU  TOP
