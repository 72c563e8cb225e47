import Proved.FlatZinc.Predicates.Automaton
import Proved.FlatZinc.Predicates.Conditions
import Proved.FlatZinc.Predicates.Disjunction
import Proved.FlatZinc.Predicates.Ordering
import Proved.FlatZinc.Predicates.Power
import Proved.FlatZinc.Predicates.Scheduling
import Proved.FlatZinc.Predicates.Spans
import Proved.FlatZinc.Predicates.Subgraph
import Trusted.FlatZinc.Claim

/-! Each constraint as parts, as `model/predicates/` and `encoders/` have it, and the theorem that they lose no
solution. -/
namespace Putlog.Flat

def Call.asksForMore (call : Call) : Bool :=
  call.annotations.any (· ∈ ["domain", "domain_propagation", "bounds", "bounds_propagation"])

/-- As against a clause. -/
def Setting.isRow (s : Setting) : Condition → Bool
  | .linear terms .. => 1 < (s.normalised (terms.map fun term => (term.1, s.var term.2)) 0).1.length
  | _ => false

def Setting.partsOf (s : Setting) (tag : List Nat) (call : Call) : List Part :=
  match call.constraint with
  | .plain condition => s.state tag {} condition
  | .implied control condition => s.state tag ⟨[(s.var control).isTrue], true⟩ condition
  | .reified control condition =>
    s.state tag ⟨[(s.var control).isTrue], true⟩ condition ++
        s.state tag ⟨[(s.var control).isTrue.not], false⟩ condition
  | .chain conditions =>
    let isLate (condition : Condition) := call.predicate = "fzn_knapsack" ∧ s.isRow condition
    (conditions.filter (¬isLate ·) ++ conditions.filter (isLate ·)).flatMap (s.state tag {})
  | .cases conjunctions => [s.cases tag conjunctions]
  | .element2d row column firstRow firstColumn columns xs result =>
    s.element2d tag (s.var row) (s.var column) firstRow firstColumn columns (xs.map s.var) (s.var result)
  | .product x y result => s.product tag (s.var x) (s.var y) (s.var result)
  | .quotient x y result => s.quotient tag (s.var x) (s.var y) (s.var result)
  | .remainder x y result => s.remainder tag (s.var x) (s.var y) (s.var result)
  | .power x y result => s.power tag (s.var x) (s.var y) (s.var result)
  | .subgraph images pattern vertices target => s.subgraph images pattern vertices target
  | .allDifferent xs exceptions => s.distinct tag xs exceptions
  | .inverse f firstOfF g firstOfG =>
    s.mirror (0 :: tag) call.asksForMore f firstOfF g firstOfG ++
        s.mirror (1 :: tag) call.asksForMore g firstOfG f firstOfF
  | .circuit xs first => if xs.length ≠ 1 ∧ (xs.map s.var).Nodup then [s.circuit tag (xs.map s.var) first]
    else [clause []]
  | .count xs value total sign comparison bound => s.count tag xs value (s.var total) sign comparison bound
  | .among xs set total => s.among tag xs set total
  | .distinctValues xs total => s.distinctValues tag xs total
  | .regular word automaton accepting => [s.regular tag (word.map s.var) automaton accepting]
  | .cardinality xs counts isClosed => s.cardinality tag xs (counts.map fun entry => (entry.1, s.var entry.2)) isClosed
  | .cardinalityWithin xs ranges isClosed => s.cardinalityWithin tag xs ranges isClosed
  | .table xs tuples => [s.table tag (xs.map s.var) tuples]
  | .reifiedTable control xs tuples => reifiedTable tag (s.var control) (xs.map s.var) tuples
  | .negativeTable xs tuples => s.negativeTable tag (xs.map s.var) tuples
  | .lexical xs ys isStrict => s.lexical tag isStrict (.constant 1) (xs.map s.var) (ys.map s.var)
  | .precedes first second xs => Setting.precedes tag first second (.constant 0) (xs.map s.var)
  | .cumulative tasks capacity => s.cumulative tag tasks (s.var capacity)
  | .disjunctive tasks isStrict => s.disjunctive tag tasks isStrict
  | .span whole parts isExclusive => if isExclusive then s.alternative tag whole parts else s.span tag whole parts
  | .rectangles sides isStrict => s.rectangles tag sides isStrict

theorem Setting.Fits.partsOf {s : Setting} {a tag} {call : Call} (fits : s.Fits a) (holds : call.constraint.Holds a) :
    AllHold (s.partsOf tag call) a := by
  have only {part : Part} (holds : part.Holds a) : AllHold [part] a := by simpa
  unfold Setting.partsOf
  generalize call.constraint = constraint at holds
  cases constraint <;> dsimp only
  case plain => exact fits.state (by simpa [Constraint.Holds] using holds)
  case implied => exact fits.state (by simpa [Constraint.Holds, fits.var] using holds)
  case reified =>
    exact allHold_append.mpr ⟨fits.state (by simpa [fits.var] using holds.mp),
        fits.state (by simpa [fits.var] using mt holds.mpr)⟩
  case chain => exact allHold_flatMap.mpr fun condition member => fits.state (by simpa using holds condition (by grind))
  case cases => exact only (fits.cases holds)
  case element2d => exact fits.element2d holds
  case product => exact fits.product (by simpa [Constraint.Holds, fits.var] using holds)
  case quotient => exact fits.quotient holds
  case remainder => exact fits.remainder holds
  case power => exact fits.power holds
  case subgraph => exact fits.subgraph holds
  case allDifferent => exact fits.distinct holds
  case inverse => exact allHold_append.mpr ⟨fits.mirror holds.1, fits.mirror holds.2⟩
  case circuit xs first =>
    refine allHold_ite.mpr ⟨fun _ => only (fits.circuit holds), absurd ⟨fun one => ?_, ?_⟩⟩
    · obtain ⟨x, rfl⟩ := List.length_eq_one_iff.mp one
      have := (holds.2.2.2 (x.value a, 0) (by simp [valuesOf])).2
      simp at this; omega
    · exact List.Pairwise.of_map (·.value a) (by grind) (fits.values xs ▸ holds.1)
  case count => exact fits.count holds
  case among => exact fits.among holds
  case distinctValues => exact fits.distinctValues holds
  case regular => exact only (fits.regular holds)
  case cardinality => exact fits.cardinality (by simpa only [List.forall_mem_map, fits.var] using holds.1) (by
    rw [List.map_map]; exact holds.2)
  case cardinalityWithin => exact fits.cardinalityWithin holds
  case table => exact only (fits.table (fits.values _ ▸ holds))
  case reifiedTable => exact holds_reifiedTable (by rw [fits.values, fits.var]; exact holds)
  case negativeTable => exact fits.negativeTable holds
  case lexical => exact fits.lexical fun _ => by rw [fits.values, fits.values]; exact holds
  case precedes => exact holds_precedes (fits.values _ ▸ fun place found =>
    .inr (holds (_, place) (List.mem_zipIdx_iff_getElem?.mpr found) rfl))
  case cumulative => exact fits.cumulative holds
  case disjunctive => exact fits.disjunctive holds
  case span isExclusive =>
    exact allHold_ite.mpr ⟨fun given => fits.alternative (given ▸ holds), fun _ => fits.span holds⟩
  case rectangles => exact fits.rectangles holds

end Putlog.Flat
