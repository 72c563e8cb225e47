import Proved.FlatZinc.Powers
import Proved.FlatZinc.Sets
import Trusted.FlatZinc.Claim

/-! The specification can be run: a solution is checked against its very statements. -/
namespace Putlog.Flat

variable {a : Assignment}

instance {comparison : Comparison} {x y} : Decidable (comparison.Holds x y) := by
  cases comparison <;> unfold Comparison.Holds <;> infer_instance

instance Condition.decide : (condition : Condition) → Decidable (condition.Holds a)
  | .not inner => @instDecidableNot _ inner.decide
  | .linear .. | .equal .. | .member .. | .clause .. | .odd .. | .absolute .. | .extremum .. | .element .. => by
    unfold Condition.Holds; infer_instance

instance decideLexically {isStrict} : (xs ys : List Int) → Decidable (IsLexicallyBefore isStrict xs ys)
  | x :: xs, y :: ys => have := decideLexically (isStrict := isStrict) xs ys; decidable_of_iff
      (x < y ∨ x = y ∧ IsLexicallyBefore isStrict xs ys) (by rw [IsLexicallyBefore])
  | [], ys => decidable_of_iff (isStrict → ys ≠ []) (by simp [IsLexicallyBefore])
  | _ :: _, [] => isFalse (by simp [IsLexicallyBefore])

instance {isStrict span other} : Decidable (Span.Avoids a isStrict span other) := by
  unfold Span.Avoids Span.EndsBefore; infer_instance
instance {task : Task} : Decidable (task.IsPresent a) := by unfold Task.IsPresent; infer_instance
instance {f i g j} : Decidable (IsUndoneBy f i g j) := by unfold IsUndoneBy; infer_instance
instance {constraint : Constraint} : Decidable (constraint.Holds a) := by
  cases constraint <;> dsimp only [Constraint.Holds] <;> infer_instance
instance {model : Model} : Decidable (model.IsSolution a) := by unfold Model.IsSolution; infer_instance

end Putlog.Flat
