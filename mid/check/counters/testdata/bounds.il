== a load that the first trip makes | accepted
proc @f (a, b, k) -> i64 =
  fun body (i) =
    let p = load.i64(b) in
    store(a, i);
    let n = load.i64(p) in
    let j = i + 1 in
    let c = j < n in
    if c then body (j) else return 0
  in
  body (0)
=>
proc @f (a, b, k) -> i64 =
  let q = load.i64(b) in
  let m = load.i64(q) in
  fun body (i) =
    let p = load.i64(b) in
    store(a, i);
    let n = load.i64(p) in
    let j = i + 1 in
    let c = j < n in
    if c then body (j) else return 0
  in
  body (0)

== from an address that a store may have changed | defined
let p ~> store(a, k); let p

== after something is shown | defined
store(a, i); ~> store(a, i) {volatile};

== after an exit | defined
let n ~> if k then return 1 else let n

== from elsewhere | defined
load.i64(q) ~> load.i64(k)

== a limit that the stores miss | accepted | invariants n>m
proc @f (a, b) -> i64 =
  let m = load.i64(b) in
  fun body (i) =
    let p = a + i in
    store.i8(p, 0);
    let n = load.i64(b) in
    let j = i + 1 in
    let c = j != n in
    if c then body (j) else return 0
  in
  let r = m - 1 in
  let small = ltu.i32(r, 4294967296) in
  let d = b - a in
  let last = d + 7 in
  let both = m + 7 in
  let apart = geu.i32(last, both) in
  let g = small & apart in
  if g then body (0) else return 1
=>
proc @f (a, b) -> i64 =
  let m = load.i64(b) in
  fun body (i) =
    let p = a + i in
    store.i8(p, 0);
    let j = i + 1 in
    let c = j != m in
    if c then body (j) else return 0
  in
  let r = m - 1 in
  let small = ltu.i32(r, 4294967296) in
  let d = b - a in
  let last = d + 7 in
  let both = m + 7 in
  let apart = geu.i32(last, both) in
  let g = small & apart in
  if g then body (0) else return 1

== the last store may hit it | invariant
m + 7 ~> m + 6

== the first store may hit it | invariant
d + 7 ~> d + 6

== the length may wrap | invariant
small & apart ~> apart & apart

== either test is enough | invariant
small & apart ~> small | apart

== the stores are wider | invariant
store.i8 ~> store.i16

== a store comes between | invariant
let r ~> store(a, a); let r

== the witness is silent | invariant | invariants
let r ~> let r
