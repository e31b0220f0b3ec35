* A five-pointed star and a caption on the IBM 2250. Coordinates run from 0 to 4095.
TOP      GSRT                           start the 25 ms timer
         GEVM
         GDV   2048,3700,B              move to the top
         REPT  5,N
         GDV   2048+SIN(144*N+144,1500),2200+COS(144*N+144,1500),U
         ENDR
         GDV   1550,500,B
         GECP  L
         GTXT  'HELLO, WORLD!'
         GTRU  TOP
