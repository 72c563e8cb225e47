import Trusted.FlatZinc.Items

/-! Finds the items of a model, in FlatZinc's text and in its JSON form. -/
namespace Putlog.Flat

partial def readAnnotations : Parser (List Syntax) := do
  unless ← accept ':' do return []
  expect ':'
  return (← readSyntax) :: (← readAnnotations)

partial def readItems (reading : Reading) : Parser Model := do
  let first ← readSyntax
  if first matches .name "solve" then
    let (annotations, method) := (← readAnnotations, ← readWord)
    let objective ← (if method = "satisfy" then pure .other else readSyntax) <* expect ';'
    return ← reading.solve annotations method objective
  let reading ← match first with
    | .name "predicate" => do skipWhile (· ∉ [';', '%', '/']); pure reading
    | .name "constraint" => reading.constrain (← readSyntax) (← readAnnotations)
    | _ =>
      let mut words := [first]
      while !(← accept ':') do words := words ++ [← readSyntax]
      reading.declare words (← readWord) (← readAnnotations) (← if ← accept '=' then some <$> readSyntax else pure none)
  expect ';'
  readItems reading

def Syntax.members : Syntax → List (String × Syntax) | .object members => members | _ => []
def Syntax.items : Syntax → List Syntax | .array items => items | _ => []
def Syntax.at (object : Syntax) (key : String) (otherwise := Syntax.array []) : Syntax :=
  (object.members.lookup key).getD otherwise

/-- As the text would have it. -/
partial def Syntax.fromJson : Syntax → Syntax
  | .array items => .array (items.map fromJson)
  | item@(.object members) =>
    match members.lookup "set" with
    | some (.array ranges) =>
      .set (ranges.map fun | .array [.integer first, .integer last] => .range first last | _ => .other)
    | _ => .call (nameOf (item.at "id")) (item.at "args").fromJson.items
  | item => item

def readDocument (document : Syntax) : Parser Model := do
  let shown := Std.HashMap.ofList ((document.at "output").items.map fun name => (nameOf name, ()))
  let annotationsOf (name : String) (body : Syntax) :=
    (if name ∈ shown then [.name "output_var"] else []) ++ (body.at "ann").fromJson.items
  let (.object variables, .array calls) := (document.at "variables" (.object []), document.at "constraints")
    | throw "expected an object of variables, and a list of constraints"
  let mut reading : Reading := {}
  for (name, body) in variables do
    reading ← reading.declare [.name "var", body.at "type"] name (annotationsOf name body) none
  -- A value may name a variable that comes later.
  for (name, body) in variables do
    let some x := operandOf reading.names (.name name) | throw "expected a variable"
    let some domains := (body.members.lookup "domain").toList.mapM fun set =>
      within x (Syntax.object [("set", set)]).fromJson | throw s!"expected ranges in the domain of {name}"
    let some values := (body.members.lookup "rhs").toList.mapM (operandOf reading.names)
      | throw s!"expected an integer or a variable as the value of {name}"
    let declarations := values.map (.equal · x) ++ domains.flatten ++ reading.model.declarations
    reading := { reading with model.declarations := declarations }
  for (name, body) in (document.at "arrays").members do
    reading ← reading.declare [.name "array", .name "int"] name (annotationsOf name body) (body.at "a" .other).fromJson
  for call in calls do
    reading ← reading.constrain call.fromJson (call.at "ann").fromJson.items
  let solve := document.at "solve"
  reading.solve (solve.at "ann").fromJson.items (nameOf (solve.at "method")) (solve.at "objective")

/-- A failure is the line's number, and the cause. -/
def readModel (bytes : ByteArray) : Except (Nat × String) Model :=
  let read : Parser Model := do skipBlanks; if (← peek) = '{' then readDocument (← readJson) else readItems {}
  match read bytes 0 with
  | .ok model _ => .ok model
  | .error cause place => .error ((bytes.extract 0 place).toList.count 10 + 1, cause)

end Putlog.Flat
