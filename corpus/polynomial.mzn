% The lowest integer point of a cubic surface, within a ball.
int: radius;
var -radius..radius: x;
var -radius..radius: y;
var -radius..radius: z;
constraint x * x + y * y + z * z <= radius * radius;
var int: height = x * y * z - 7 * x * y + 3 * pow(z, 2) + 11 * x - 5 * (y div 2) + (z mod 3);
solve minimize height;
