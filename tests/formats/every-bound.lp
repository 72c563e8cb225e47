\ The same program as the MPS file.
Maximize
 gain: 1.5 a + 2 b - c - 0.25 d + e - f + 3 g - h + sum + 10
Subject To
 room: 0.1 a + 2e-1 b <= 0.7
 least: 1 <= c + f + h <= 5
 total: a + 0.5 e
   - sum = 0
 near: -5 <= d <= -2
 when: g = 1 -> b <= 1
Bounds
 a <= 3
 1 <= b <= 4
 -inf <= c <= 2
 d free
 e = 3
 3 <= h <= 5
General
 a b c d e h
Binary
 f g
Semi-continuous
 h
End
