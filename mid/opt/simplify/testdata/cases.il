== a byte that is changed in place | simplify dve
proc @f (p, x: i32) -> i64 = store(p, trunc.i8(sext.i32(load.i8(p)) - x)); return 0
=>
proc @f (p, x: i32) -> i64 = store(p, load.i8(p) - trunc.i8(x)); return 0

== addresses that are known to be equal, or not | simplify dve
data @a {size 8, align 8} data @b {size 8, align 8}
proc @f () -> i64 =
  slot $s {size 8, align 8}
  return ((@a+6 - @a+2) + (ltu.i64(@a, @a+4) << 4)) + ((eq.i64(@a, @b) + eq.i64($s, 0)) + (ne.i64(@f, @a) << 8))
=>
data @a {size 8, align 8} data @b {size 8, align 8}
proc @f () -> i64 = return 276

== addresses that may be equal | simplify
data @a {size 8, align 8} data @b {size 8, align 8} data @s {readonly} = "x" data @t {readonly} = "x" declare @w {weak}
proc @f () -> i64 = return (eq.i64(@a+8, @b) ^ eq.i64(@s, @t)) ^ eq.i64(@w, 0)
=> unchanged

== addresses whose offsets may wrap, or reach null | simplify
data @a {size 8, align 8}
proc @f () -> i64 = return lts.i64(@a+0x7fffffffffffffff, @a) ^ eq.i64(@a-0x400000, 0)
=> unchanged

== an address in read-only data, but not a part of one | simplify dve
data @a {size 8, align 8} data @t {readonly, align 8} = @a+4
proc @f () -> i64 = return load(@t) ^ zext.i64(load.i32(@t+4))
=>
data @a {size 8, align 8} data @t {readonly, align 8} = @a+4
proc @f () -> i64 = return zext.i64(load.i32(@t+4)) ^ @a+4

== an arm that may be poison is frozen | simplify dve
proc @f (a: i32, b: i32) -> i32 =
  let n = a + 1 {nowrap} in let c = lts.i32(a, 2147483647) in let d = gts.i32(n, b) in return select(c, d, 0)
=>
proc @f (a: i32, b: i32) -> i32 =
  let n = a + 1 {nowrap} in let c = lts.i32(a, 2147483647) in let m = freeze(n) in let d = gts.i32(m, b) in return c & d

== what cannot be poison needs no freezing | simplify dve
proc @f (a, b) -> i64 = return freeze(a + b)
=>
proc @f (a, b) -> i64 = return a + b

== a volatile operation is not folded, merged, removed or speculated | simplify gvn sccp if-convert dve
proc @f (x: f64, c) -> f64 =
  let third = 1.0 / 3.0 {volatile} in let a = x * 2.0 {volatile} in let b = x * 2.0 {volatile} in
  fun join (r: f64) = return r in
  if c != 0 then let d = a + b {volatile} in join (d) else join (x)
=> unchanged

== constant vectors are folded | simplify dve
proc @f () -> i16x4 =
  let a = setlane(splat.i32x2(1), 1, 7) in let b = a * <3, -1>:i32x2 in let c: i32x2 = b < 0:i32x2 in return bitcast.i16x4(b ^ c)
=>
proc @f () -> i16x4 = return <3, 0, 6, 0>:i16x4

== a division by a zero lane is not | simplify
proc @f (c, x: i32x2) -> i32x2 = if c & 1 then return x else return divs(<4, 6>:i32x2, <2, 0>:i32x2)
=> unchanged

== nor are the rules for scalars applied to vectors | simplify
proc @f (x: i32x2) -> i64 = let a: i32x2 = x == 1:i32x2 in return bitcast.i64(a & 1)
=> unchanged

== a vector of one scalar | simplify dve
proc @f (a: i32) -> i32x4 = return setlane(setlane(setlane(setlane(0:i32x4, 0, a), 1, a), 2, a), 3, a)
=>
proc @f (a: i32) -> i32x4 = return splat.i32x4(a)

== a vector of the lanes of two others | simplify dve
proc @f (x: f64x2, y: f64x2) -> f64x2 = return setlane(setlane(0.0:f64x2, 0, lane(y, 1)), 1, lane(x, 0))
=>
proc @f (x: f64x2, y: f64x2) -> f64x2 = return shuffle.f64x2(y, x, <1, 2>:i8x2)

== indices that have become constant | simplify dve
proc @f (x: i32x4, y: i32x4) -> i32x4 =
  let m = <5, 0, 14, 3>:i32x4 in let low: i32x4 = (m & 4) == 0 in return select(low, permute(x, m), permute(y, m))
=>
proc @f (x: i32x4, y: i32x4) -> i32x4 = return shuffle.i32x4(y, x, <1, 4, 2, 7>:i8x4)

== a half of a vector that was padded | simplify dve
proc @f (x: i64x2) -> i64x2 = let w = shuffle.i64x4(x, x, <0, 1, -1, -1>:i8x4) in return shuffle.i64x2(w, w, <0, 1>:i8x2)
=>
proc @f (x: i64x2) -> i64x2 = return x

== an arbitrary lane is one choice | simplify
proc @f (x: i64x2) -> i64 = let w = shuffle.i64x2(x, x, <1, -1>:i8x2) in return lane(w, 1) - lane(w, 1)
=> unchanged

== identities of vectors | simplify dve
proc @f (x: i32x4) -> i8x16 = return bitcast.i8x16(bitcast.f64x2(~((x + 0) * 8 ^ -1)))
=>
proc @f (x: i32x4) -> i8x16 = return bitcast.i8x16(x << 3)

== none for floats | simplify
proc @f (x: f32x4) -> f32x4 = return (x + 0.0) * 0.0 + (x - x)
=> unchanged
