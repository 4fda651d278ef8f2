== a pointer takes over the address and the test | accepted
proc @f (a, b, n) -> i64 =
  fun body (i) =
    let x = i * 24 in
    let p = a + x in
    store(p, n);
    let j = i + 1 {nowrap} in
    let c = j < n in
    if c then body (j) else return 0
  in
  let g = 0 < n in
  if g then body (0) else return 0
=>
proc @f (a, b, n) -> i64 =
  let size = n * 24 in
  let end = a + size in
  fun body (i, q) =
    let x = i * 24 in
    let p = a + x in
    store(q, n);
    let j = i + 1 {nowrap} in
    let c = j < n in
    let r = q + 24 in
    let d = r != end in
    if d then body (j, r) else return 0
  in
  let g = 0 < n in
  if g then body (0, a) else return 0

== another step | equal
q + 24 ~> q + 16

== another start | equal
body (0, a) ~> body (0, b)

== a trip too few | equal
r != end ~> q != end

== another end | equal
n * 24 ~> n * 23

== an order where the pointer may wrap | equal
r != end ~> r < end

== no guard, so the count may be one | equal
0 < n ~> 0 < b

== an end that may be poison | equal
n * 24 in ~> n * 24 {nowrap} in

== a step that may be poison | equal
q + 24 in ~> q + 24 {nowrap} in

== a loop that is sure to store must end before the pointer comes round | accepted
store(p, n); ~> store(p, n); store(b, n);
store(q, n); ~> store(q, n); store(b, n);

== one that may stop to show something need not | equal
store(p, n); ~> store(p, n) {volatile};
store(q, n); ~> store(q, n) {volatile};

== a store is gone | same lets
store(q, n); ~> let y = q in

== a new division | same lets
n * 24 ~> n / b

== a new load | defined
n * 24 ~> load.i64(b)

== an address that belongs to another object | equal
proc @f (a, b) -> i64 =
  let d = b - a in
  let p = a + d in
  store(p, b);
  return 0
=>
proc @f (a, b) -> i64 =
  let d = b - a in
  let p = a + d in
  store(b, b);
  return 0

== an extension of a sum that may wrap | equal
proc @f (a, i: i32) -> i64 =
  let j = i + 1 in
  let x = sext.i64(j) in
  return x
=>
proc @f (a, i: i32) -> i64 =
  let j = i + 1 in
  let x = sext.i64(j) in
  let w = sext.i64(i) in
  let y = w + 1 in
  return y

== and of one that may not | accepted
i + 1 in ~> i + 1 {nowrap} in

== a test for equality after the step | accepted
proc @f (a) -> i64 =
  fun body (i) =
    let j = i + 2 {nowrap} in
    store(a, i);
    let c = i == 10 in
    if c then return 0 else body (j)
  in
  body (0)
=>
proc @f (a) -> i64 =
  fun body (i) =
    store(a, i);
    let c = i == 10 in
    let j = i + 2 in
    let d = j == 12 in
    if d then return 0 else body (j)
  in
  body (0)

== with the old limit | equal
j == 12 ~> j == 10

== with the promise kept | equal
i + 2 in ~> i + 2 {nowrap} in

== for an order | equal
i == 10 ~> i > 10
j == 12 ~> j > 12

== a count down from an unsigned number that is not zero, round a call | accepted
proc @f (a, n: i32) =
  let w = zext.i64(n) in
  fun body (i) =
    let j = i + -1 in
    call @g();
    let c = j != 0 in
    if c then body (j) else return
  and start () = body (w)
  in
  let g = n != 0 in
  if g then start () else return
=>
proc @f (a, n: i32) =
  let w = zext.i64(n) in
  fun body (i, k) =
    let j = i + -1 in
    call @g();
    let c = j != 0 in
    let next = k + -80 in
    let d = next != 0 in
    if d then body (j, next) else return
  and start () = let first = w * 80 in body (w, first)
  in
  let g = n != 0 in
  if g then start () else return
