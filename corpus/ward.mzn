% A week's roster for a small ward. With the leave of ward.dzn it has no solution, and `putlog explain` says why.
enum Nurse = {Ada, Bo, Cy, Di};
enum Day = {Mon, Tue, Wed, Thu, Fri};
array [Day] of int: needed = [2, 2, 3, 2, 1];
array [Nurse] of int: wage = [5, 3, 2, 4];
array [Nurse] of set of Day: leave;
array [Nurse, Day] of var bool: works;

constraint :: "cover" forall(day in Day)(sum(n in Nurse)(works[n, day]) >= needed[day]);
constraint :: "rest" forall(n in Nurse)(sum(day in Day)(works[n, day]) <= 4);
constraint :: "leave" forall(n in Nurse, day in leave[n])(not works[n, day]);
constraint :: "apart" forall(day in Day)(not (works[Bo, day] /\ works[Cy, day]));

solve minimize sum(n in Nurse, day in Day)(wage[n] * works[n, day]);
output ["\(n): \([day | day in Day where fix(works[n, day])])\n" | n in Nurse];
