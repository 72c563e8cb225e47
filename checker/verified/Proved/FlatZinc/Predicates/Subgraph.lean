import Proved.FlatZinc.Predicates.Permutation

/-! Each vertex of the target is taken at most once, and if a vertex maps to one, each neighbour maps to a neighbour. -/
namespace Putlog.Flat

variable {s : Setting} {a : Assignment}

/-- For each vertex, the others that an edge leads to. -/
structure Graph where
  edges : Std.HashMap Int (List (Int × Int))

def Graph.of (edges : List (Int × Int)) : Graph := ⟨groupsOf (·.1) (edges.filter fun edge => edge.1 ≠ edge.2)⟩

def Graph.around (graph : Graph) (vertex : Int) : List Int :=
  (IntSet.ofValues ((graph.edges.getD vertex []).map (·.2))).values

@[simp] theorem Graph.mem_around {edges vertex next} :
    next ∈ (Graph.of edges).around vertex ↔ (vertex, next) ∈ edges ∧ vertex ≠ next := by
  simp only [around, of, IntSet.mem_values, IntSet.has_ofValues, List.mem_map, mem_groupsOf, List.mem_filter]
  exact ⟨by grind, fun _ => ⟨(vertex, next), by grind⟩⟩

def Setting.subgraph (s : Setting) (images : List Operand) (pattern : List (Int × Int)) (vertices : Int)
    (target : List (Int × Int)) : List Part :=
  let loopsOf (edges : List (Int × Int)) := (edges.filter fun edge => edge.1 = edge.2).map (·.1)
  if images = [] then [] else if vertices = 0 ∨ ¬(images.map s.var).Nodup then [clause []] else
  images.flatMap (fun x => s.member {} (s.var x) [(1, vertices)]) ++
  (loopsOf pattern).flatMap (fun vertex =>
    (itemAt images 1 vertex).toList.flatMap fun x => s.member {} (s.var x) (.ofValues (loopsOf target))) ++
  [.rows fun _ =>
    let (small, large) := (Graph.of pattern, Graph.of target)
    s.byValue (images.map s.var) [(1, vertices)] ++ images.zipIdx.flatMap fun (x, place) =>
      let neighbours := (small.around (1 + place)).filterMap (itemAt images 1)
      ((s.domain (s.var x)).set.within [(1, vertices)]).values.flatMap fun value =>
        let around := large.around value
        neighbours.map fun y => forbid ((s.var x).equals value :: around.map ((s.var y).equals · |>.not))]

theorem Setting.Fits.subgraph (fits : s.Fits a) {images pattern vertices target}
    (holds : (Constraint.subgraph images pattern vertices target).Holds a) :
    AllHold (s.subgraph images pattern vertices target) a := by
  obtain ⟨nodup, within, keeps⟩ := holds
  have imageOf {vertex x} (found : itemAt images 1 vertex = some x) :
      (itemAt (valuesOf images a) 1 vertex).getD 0 = x.value a := by
    obtain ⟨place, same, found⟩ := itemAt_eq_some.mp found
    rw [itemAt_eq_some.mpr ⟨place, same,
      show (valuesOf images a)[place]? = some (x.value a) by simp [valuesOf, found]⟩]; rfl
  have differ : Differ (images.map s.var) [] a :=
    List.Pairwise.of_map (·.value a) (by grind) (fits.values images ▸ nodup)
  simp only [Setting.subgraph, allHold_ite, allHold_nil, implies_true, true_and, allHold_append, allHold_flatMap,
    allHold_cons, and_true, holds_rows, itemsHold_append, itemsHold_flatMap, itemsHold_map, holds_forbid,
    List.forall_mem_cons, List.forall_mem_map, holds_equals, Atom.holds_not, fits.var]
  refine fun some => ⟨fun wrong => wrong.elim ?_ (absurd (differ.imp (by grind [IntSet.has_nil]))), fun _ =>
    ⟨⟨fun x member => s.holds_member (fits.has_var _) (by simpa [fits.var] using within x member), ?_⟩,
     holds_byValue differ (by simp), ?_⟩⟩
  · obtain ⟨x, member⟩ := List.exists_mem_of_ne_nil _ some
    have := within x member; omega
  · intro edge member x found
    have ⟨member, isLoop⟩ := List.mem_filter.mp member
    have := keeps edge member
    simp only [← of_decide_eq_true isLoop, imageOf (Option.mem_toList.mp found)] at this
    exact s.holds_member (fits.has_var _) (by simpa [fits.var] using this)
  · rintro ⟨x, place⟩ member value _ y isNeighbour ⟨rfl, none⟩
    obtain ⟨next, isNext, found⟩ := List.mem_filterMap.mp isNeighbour
    have ⟨isEdge, other⟩ := Graph.mem_around.mp isNext
    have here := List.mem_zipIdx_iff_getElem?.mp member
    have := keeps _ isEdge
    simp only [imageOf found, imageOf (itemAt_eq_some.mpr ⟨place, rfl, here⟩)] at this
    refine none _ (Graph.mem_around.mpr ⟨this, fun same => other ?_⟩) rfl
    obtain ⟨spot, rfl, there⟩ := itemAt_eq_some.mp found
    have := (List.getElem?_inj (l := valuesOf images a) (i := place) (j := spot)
      (by simpa [valuesOf] using (of_zipIdx member).1) nodup).mp (by simp_all [valuesOf])
    omega

end Putlog.Flat
