\ A morning at a bakery: what to bake, with this much oven time and flour.
Maximize
 takings: 1.5 loaves + 3.75 cakes + 2
Subject To
 oven: 0.25 loaves + 0.4 cakes <= 3.9
 flour: 0.5 loaves + 0.3 cakes <= 6
Bounds
 loaves >= 3
 cakes <= 8
General
 loaves cakes
End
