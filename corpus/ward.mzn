% A week's roster for a small ward. It has no solution, and `putlog explain` says why.
enum Nurse = {Ada, Bo, Cy, Di};
array [1..5] of int: needed = [2, 2, 3, 2, 1];
array [Nurse, 1..5] of var bool: works;

constraint :: "cover" forall(day in 1..5)(sum(n in Nurse)(works[n, day]) >= needed[day]);
constraint :: "rest" forall(n in Nurse)(sum(day in 1..5)(works[n, day]) <= 4);
constraint :: "leave" not works[Ada, 3];
constraint :: "course" not works[Di, 1];
constraint :: "apart" forall(day in 1..5)(not (works[Bo, day] /\ works[Cy, day]));
solve satisfy;
