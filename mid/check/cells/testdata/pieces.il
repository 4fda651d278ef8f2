== whole pieces | accepted | a@0 b@8 1 1 1
proc @f (x, y) -> i64 = slot $s {size 16, align 8} store($s, x); store($s+8, y); let r = load($s+8) in return r
=>
proc @f (x, y) -> i64 = let a = x in let b = y in let r = b in return r
== the wrong piece is read | pieces
let r = b ~> let r = a
== the wrong value is written | pieces
let b = y ~> let b = x
== a volatile access | pieces
store($s, x) ~> store($s, x) {volatile}
== the address is returned | pieces
return r ~> return $s
= let a ~> = slot $s {size 16, align 8} let a
== the address is stored | pieces
store($s, x) ~> store($s, $s)
= let a = x ~> = slot $s {size 16, align 8} let a = $s
== a call that returns twice | pieces
return r ~> call @setjmp(x); return r
proc @f ~> declare @setjmp {returnstwice} proc @f
== another let changes | pieces
($s+8) in ~> ($s+8) in let z = r + 1 in
= b in ~> = b in let z = r + 2 in

== pieces that overlap | pieces | a@0 b@4 1 1 1
proc @f (x, y) -> i64 = slot $s {size 16, align 8} store($s, x); store($s+4, y); let r = load($s) in return r
=>
proc @f (x, y) -> i64 = let a = x in let b = y in let r = a in return r

== a part of a piece is written and read | accepted | a@0 1 4 2
proc @f (x, y: i16) -> i32 = slot $s {size 8, align 8} store($s, x); store($s+2, y); let r = load.i32($s+2) in return r
=>
proc @f (x, y: i16) -> i32 =
  let a = x in
  let wide = zext.i64(y) in let moved = wide << 16 in let rest = a & -0xffff0001 in let a = or(rest, moved) in
  let low = shru(a, 16) in let r = trunc.i32(low) in return r
== it is written a byte too high | pieces
wide << 16 ~> wide << 24
== its sign is extended | pieces
zext ~> sext
== the old bytes stay | pieces
-0xffff0001 ~> -0x00ff0001
== a neighbour is cleared | pieces
-0xffff0001 ~> -0xffffff01
== it is read a bit too high | pieces
shru(a, 16) ~> shru(a, 17)
== a shift may give poison | pieces
wide << 16 ~> wide << 16 {nowrap}
== an old variable is assigned | pieces
low ~> x

== copies in and out | accepted | a@0 b@8 3 3
proc @f (p, q) -> i64 = slot $s {size 16, align 8} memcopy($s, p, 16); memcopy(q, $s, 16); return 0
=>
proc @f (p, q) -> i64 =
  let a = load(p) in let p8 = p + 8 in let b = load(p8) in
  store(q, a); let q8 = q + 8 in store(q8, b); return 0
== a load from elsewhere | pieces
p + 8 ~> p + 4
== a store to elsewhere | pieces
q + 8 ~> p + 8
== a load that claims a type | pieces
load(p) ~> load(p) {class 3}
== too much is stored | pieces
(q, $s, 16) ~> (q, $s, 12)
== too much is loaded | pieces
($s, p, 16) ~> ($s, p, 12)
== a half is stored twice | pieces
store(q8, b) ~> store(q, a)

== a fill | accepted | a@0 b@8 2
proc @f () -> i64 = slot $s {size 16, align 8} memset($s, 1, 16); return 0
=>
proc @f () -> i64 = let a = 0x0101010101010101 in let b = 0x0101010101010101 in return 0
== with another byte | pieces
b = 0x01 ~> b = 0x00
== that misses a piece | pieces
let b = 0x0101010101010101 in ~> let b = b in
== that reaches too far | pieces
1, 16 ~> 1, 8

== vectors are filled, copied and read as others | accepted | a@0 b@16 2 1 3 2
proc @f (p, x: i32x4) -> i8x16 =
  slot $s {size 32, align 16} memset($s, 1, 32); store($s+16, x); memcopy(p, $s, 32); let r = load.i8x16($s+16) in return r
=>
proc @f (p, x: i32x4) -> i8x16 =
  let a = 0x01010101:i32x4 in let b = 0x01010101:i32x4 in let b = x in
  store(p, a); let p16 = p + 16 in store(p16, b);
  let cast = bitcast.i8x16(b) in let r = cast in return r
== a vector is filled lane by lane | pieces
a = 0x01010101 ~> a = 1
== the wrong vector is copied | pieces
store(p16, b) ~> store(p16, a)
== the wrong vector is read | pieces
i8x16(b) ~> i8x16(a)
== only half of a vector is filled | pieces
memset($s, 1, 32) ~> memset($s, 1, 24)
== half of a vector is copied | pieces
memcopy(p, $s, 32) ~> memcopy(p, $s, 24)
