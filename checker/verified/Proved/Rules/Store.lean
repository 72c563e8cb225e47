/-! Arrays that hold a default value past their end, and grow when that is written to. -/
namespace Putlog

@[noinline] def grown (array : Array α) (place : Nat) (default : α) : Array α :=
  array ++ Array.replicate (place - array.size) default

@[inline] def store (array : Array α) (place : Nat) (value default : α) : Array α :=
  if h : place < array.size then array.set place value
  else (if place = array.size then array else grown array place default).push value

theorem getD_store (array : Array α) (place other : Nat) (value default : α) :
    (store array place value default).getD other default =
      if other = place then value else array.getD other default := by
  simp only [Array.getD_eq_getD_getElem?, store, grown]
  grind

end Putlog
