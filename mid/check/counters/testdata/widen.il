== a signed counter | accepted | w=sext(i) i>cut
proc @f (a, n: i32) -> i64 =
  fun body (i: i32) =
    let x = sext.i64(i) in
    let p = a + x in
    store(p, i);
    let j = i + 1 {nowrap} in
    let c: i32 = j < n in
    if c then body (j) else return 0
  in
  body (-5)
=>
proc @f (a, n: i32) -> i64 =
  let m = sext.i64(n) in
  fun body (i: i32, w) =
    let cut = trunc.i32(w) in
    let x = sext.i64(cut) in
    let p = a + w in
    store(p, cut);
    let j = cut + 1 {nowrap} in
    let v = w + 1 {nowrap} in
    let c: i32 = v < m in
    if c then body (j, v) else return 0
  in
  body (-5, -5)

== that may wrap | twins
i + 1 {nowrap} ~> i + 1
cut + 1 {nowrap} ~> cut + 1

== another start | twins
(-5, -5) ~> (-5, 4294967291)

== another step | twins
w + 1 ~> w + 2

== the limit in another view | equal
sext.i64(n) ~> zext.i64(n)

== the value before the step | equal
v < m ~> w < m

== an extension in another view | equal
x = sext ~> x = zext

== an unsigned counter that starts below its limit | accepted | w=zext(i)
proc @f (a, n: i32) -> i64 =
  fun body (i: i32) =
    let x = zext.i64(i) in
    store(a, x);
    let j = i + 1 in
    let c: i32 = ltu.i32(j, n) in
    if c then body (j) else return 0
  in
  let g = ltu.i32(7, n) in
  if g then body (7) else return 0
=>
proc @f (a, n: i32) -> i64 =
  let m = zext.i64(n) in
  fun body (i: i32, w) =
    let x = zext.i64(i) in
    store(a, w);
    let j = i + 1 in
    let v = w + 1 in
    let c: i32 = ltu.i32(v, m) in
    if c then body (j, v) else return 0
  in
  let g = ltu.i32(7, n) in
  if g then body (7, 7) else return 0

== that may start at it | twins
ltu.i32(7, n) ~> leu.i32(7, n)

== that may step over it | twins
i + 1 ~> i + 2
w + 1 ~> w + 2

== that may reach it | twins
ltu.i32(j, n) ~> leu.i32(j, n)
ltu.i32(v, m) ~> leu.i32(v, m)
