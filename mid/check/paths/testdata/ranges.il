== a counter is natural and does not wrap | accepted | i=0..99
proc @f (p) -> i64 =
  fun done () = return 0
  and loop (i) = let q = divs(i, 3) in store(p, q); let j = add(i, 1) in let c = j < 100 in if c then loop (j) else done ()
  in loop (0)
=>
proc @f (p) -> i64 =
  fun done () = return 0
  and loop (i) = let q = divu(i, 3) in store(p, q); let j = add(i, 1) {nowrap} in let c = j < 100 in if c then loop (j) else done ()
  in loop (0)

== but its bound is not inductive | same lets
j < 100 ~> j <= 100

== but it starts below its bound | same lets
in loop (0) ~> in loop (-1)

== but the divisor is negative | same lets
(i, 3) ~> (i, -3)

== but it may wrap | same lets | i=0..9223372036854775807
j < 100 ~> j > 0

== operations that a test makes idle | accepted
proc @f (x) -> i64 =
  fun out () = return 0
  and inside () = let a = x & 255 in let b = mins(a, 255) in let c = remu(x, 256) in let t = trunc.i8(x) in
    let d = zext.i64(t) in let e = x < 256 in let s = select(e, b, c) in return s
  in let small = ltu(x, 256) in if small then inside () else out ()
=>
proc @f (x) -> i64 =
  fun out () = return 0
  and inside () = let a = copy(x) in let b = copy(a) in let c = copy(x) in let t = trunc.i8(x) in
    let d = copy(x) in let e = 1 in let s = copy(b) in return s
  in let small = ltu(x, 256) in if small then inside () else out ()

== the mask is short | same lets
x & 255 ~> x & 127

== the mask has a gap | same lets
x & 255 ~> x & 509

== the minimum is the other operand | same lets
mins(a, 255) ~> mins(a, 254)

== the remainder wraps | same lets
remu(x, 256) ~> remu(x, 255)

== the extension has a sign | same lets
zext.i64(t) ~> sext.i64(t)

== the comparison can fail | same lets
e = x < 256 ~> e = x < 255

== the other arm is selected | same lets
let s = copy(b) ~> let s = copy(c)

== the test has a sign | same lets
ltu(x, 256) ~> x < 256

== a multiple is divided by a shift | accepted
proc @f (x) -> i64 =
  fun out () = return 0 and even () = let q = divs(x, 4) in return q
  in let low = x & 3 in let clear = low == 0 in if clear then even () else out ()
=>
proc @f (x) -> i64 =
  fun out () = return 0 and even () = let q = shrs(x, 2) in return q
  in let low = x & 3 in let clear = low == 0 in if clear then even () else out ()

== but a low bit may be set | same lets
x & 3 ~> x & 5

== but by another count | same lets
shrs(x, 2) ~> shrs(x, 1)

== a branch is decided | accepted | inner:ranges:0
proc @f (x) -> i64 =
  fun yes () = return 1 and no () = return 2
  and inner () = let c = x < 10 in if c then yes () else no ()
  in let y = x + 1 in let small = ltu(y, 11) in if small then inner () else no ()
=>
proc @f (x) -> i64 =
  fun yes () = return 1 and no () = return 2
  and inner () = let c = x < 10 in yes ()
  in let y = x + 1 in let small = ltu(y, 11) in if small then inner () else no ()

== by a sum that may have wrapped | decided
ltu(y, 11) ~> y < 11

== by a test that one way in has not passed | decided
inner () else no () ~> inner () else inner ()

== a switch loses its default | accepted
proc @f (x) -> i64 =
  fun a () = return 1 and b () = return 2 and other () = return 3
  in let k = x & 1 in switch k case 0 then a () case 1 then b () else other ()
=>
proc @f (x) -> i64 =
  fun a () = return 1 and b () = return 2 and stuck () = unreachable
  in let k = x & 1 in switch k case 0 then a () case 1 then b () else stuck ()

== though a number is left above | same path
x & 1 ~> x & 2

== though a number is left below | same path
x & 1 ~> rems(x, 2)

== a switch loses a case | accepted
proc @f (x) -> i64 =
  fun a () = return 1 and other () = return 3
  in let k = x & 3 in switch k case 0, 4 then a () else other ()
=>
proc @f (x) -> i64 =
  fun a () = return 1 and other () = return 3
  in let k = x & 3 in switch k case 0 then a () else other ()

== that can occur | same path
x & 3 ~> x & 4

== and gains another | same path
case 0 then ~> case 0, 2 then

== a float that is not less than itself is not greater either | accepted
proc @f (x: f64) -> i64 =
  fun out () = return 0 and on () = let g = x > x in let s = select(g, 1, 2) in return s
  in let l = x < x in if l then out () else on ()
=>
proc @f (x: f64) -> i64 =
  fun out () = return 0 and on () = let g = x > x in let s = 2 in return s
  in let l = x < x in if l then out () else on ()

== but it may be no number | same lets
x > x ~> x != x

== a later test bounds what a loop passes round | accepted | v=0..9
proc @f (x, n) -> i64 =
  let y = x + 1 in
  let small = ltu(x, 9) in
  fun none () = return 0
  and start () =
    fun loop (v) = let q = divs(v, 3) in let c = q < n in fun done () = return q in if c then loop (y) else done ()
    in loop (x)
  in if small then start () else none ()
=>
proc @f (x, n) -> i64 =
  let y = x + 1 in
  let small = ltu(x, 9) in
  fun none () = return 0
  and start () =
    fun loop (v) = let q = divu(v, 3) in let c = q < n in fun done () = return q in if c then loop (y) else done ()
    in loop (x)
  in if small then start () else none ()

== but not within the claim | same lets
x + 1 ~> x + -1
