== globals that are never written, or never read | globals simplify prune
data @limit {local, size 8, align 8} = "\x0a" data @calls {local, size 8, align 8}
proc @f (x) -> i64 = store(@calls, x); return load(@limit)
=>
proc @f (x) -> i64 = return 10

== a global whose address is stored | globals simplify
data @limit {local, size 8, align 8} = "\x0a"
proc @f (x) -> i64 = slot $s {size 8, align 8} store($s, @limit); store(load($s), x); return load(@limit)
=> unchanged

== a structure that is filled and copied out | scalarise simplify
proc @f (p, a, b) -> i64 = slot $s {size 16, align 8} store($s, a); store($s+8, b); memcopy(p, $s, 16); return load($s+8)
=>
proc @f (p, a, b) -> i64 = store(p, a); store(p + 8, b); return b

== vectors that are copied whole | scalarise simplify dve
proc @f (p, a: i32x4) -> i8x16 =
  slot $s {size 16, align 16} slot $t {size 16, align 16} store($s, a); memcopy($t, $s, 16); memcopy(p, $t, 16); return load.i8x16($t)
=>
proc @f (p, a: i32x4) -> i8x16 = let b = bitcast.i8x16(a) in store(p, b); return b

== a vector of which a half is copied | scalarise simplify dve
proc @f (p, a: i64x2) -> i64 = slot $s {size 16, align 16} store($s, a); memcopy(p, $s, 8); return 0
=>
proc @f (p, a: i64x2) -> i64 = store(p, lane(a, 0:i32)); return 0

== a vector that is copied to integers | scalarise simplify dve
proc @f (a: i64x2) -> i64 =
  slot $s {size 16, align 16} slot $t {size 16, align 16} store($s, a); memcopy($t, $s, 16); return load($t) + load($t+8)
=>
proc @f (a: i64x2) -> i64 = return lane(a, 0:i32) + lane(a, 1:i32)

== a lane is stored to | scalarise simplify dve
proc @f (a: i32x4, x: i32) -> i32x4 = slot $s {size 16, align 16} store($s, a); store($s+8, x); return load.i32x4($s)
=>
proc @f (a: i32x4, x: i32) -> i32x4 = return setlane(a, 2:i32, x)

== a vector from its halves | scalarise simplify dve
proc @f (a: i64x2, b: i64x2) -> i64x2 = slot $s {size 32, align 32} store($s, a); store($s+16, b); return load.i64x2($s+8)
=>
proc @f (a: i64x2, b: i64x2) -> i64x2 = return shuffle.i64x2(a, b, <1, 2>:i8x2)

== a lane of a vector that was stored | loads simplify dve
proc @f (p, a: i32x4) -> i32 = store(p, a); return load.i32(p + 12)
=>
proc @f (p, a: i32x4) -> i32 = store(p, a); return lane(a, 3:i32)

== bytes that are no lane of it | loads
proc @f (p, a: i32x4) -> i32 = store(p, a); return load.i32(p + 6)
=> unchanged

== a part of a piece | scalarise simplify dve
proc @f (a) -> i32 = slot $s {size 8, align 8} store($s, a); return load.i32($s+4)
=>
proc @f (a) -> i32 = return trunc.i32(shru(a, 32))

== a slot whose address is given away | scalarise
proc @g (a) = store(a, 3); return
proc @f (a) -> i64 = slot $s {size 8, align 8} store($s, a); call @g($s); return load($s)
=> unchanged

== a stored value | loads
proc @f (p, x) -> i64 = store(p, x); store(p + 8, 1); return load(p)
=>
proc @f (p, x) -> i64 = store(p, x); store(p + 8, 1); return x

== a store that may overlap | loads
proc @f (p, q, x) -> i64 = store(p, x); store(q, 1); return load(p)
=> unchanged

== another type does not overlap | loads
proc @f (p, r, x) -> i64 = store(p, x) {class 1}; store(r, 1) {class 2}; let v = load(p) {class 1} in return v
=>
proc @f (p, r, x) -> i64 = store(p, x) {class 1}; store(r, 1) {class 2}; return x

== but a pun through one pointer does | loads
proc @f (p, x) -> i64 = store(p, x) {class 1}; store.i32(p + (x & 4), 1) {class 2}; let v = load(p) {class 1} in return v
=> unchanged

== another field does not overlap | loads
proc @f (p, r, x) -> i64 = store(p, x) {field 0 of 16}; store(r + 8, 1) {field 8 of 16}; let v = load(p) {field 0 of 16} in return v
=>
proc @f (p, r, x) -> i64 = store(p, x) {field 0 of 16}; store(r + 8, 1) {field 8 of 16}; return x

== nor does a restrict parameter | loads
proc @f (p, r restrict, x) -> i64 = store(p, x); store(r, 1); return load(p)
=>
proc @f (p, r restrict, x) -> i64 = store(p, x); store(r, 1); return x

== nor a global whose address goes nowhere | loads
data @n {local, size 8, align 8}
proc @f (p, x) -> i64 = store(@n, x); store(p, 1); return load(@n)
=>
data @n {local, size 8, align 8}
proc @f (p, x) -> i64 = store(@n, x); store(p, 1); return x

== a call that writes only another global | loads
data @a {size 8, align 8} data @b {size 8, align 8}
proc @g () = store(@b, 1); return
proc @f (x) -> i64 = store(@a, x); store(@b, x); call @g(); let u = load(@a) in return u + load(@b)
=>
data @a {size 8, align 8} data @b {size 8, align 8}
proc @g () = store(@b, 1); return
proc @f (x) -> i64 = store(@a, x); store(@b, x); call @g(); return x + load(@b)

== a load moves onto the one path that lacks it | loads simplify
proc @f (p, c) -> i64 = fun join () = return load(p) in if c != 0 then store(p, 1); join () else join ()
=>
proc @f (p, c) -> i64 = fun join (x) = return x in if c != 0 then store(p, 1); join (1) else let y = load(p) in join (y)

== volatile accesses stay | loads stores
proc @f (p) -> i64 = store(p, 1) {volatile}; store(p, 2) {volatile}; let v = load(p) {volatile} in return v
=> unchanged

== a store that is overwritten | stores
proc @f (p, q) -> i64 = store(p, 1); store(q, 2); store(p, 3); return 0
=>
proc @f (p, q) -> i64 = store(q, 2); store(p, 3); return 0

== a store that may be read first | stores
proc @f (p, q) -> i64 = store(p, 1); let v = load(q) in store(p, 3); return v
=> unchanged

== a store that is overwritten on one path only | stores
proc @f (p, c) -> i64 = store(p, 1); if c then store(p, 3); return 0 else return 1
=> unchanged

== two bytes, the high one first | gather-bytes simplify dve
proc @f (p) -> i32 = let a = zext.i32(load.i8(p)) in let b = zext.i32(load.i8(p + 1)) in return (a << 8) | b
=>
proc @f (p) -> i32 = return zext.i32(bswap(load.i16(p)))

== a store between the loads | gather-bytes
proc @f (p, q) -> i32 = let a = zext.i32(load.i8(p)) in store.i8(q, 0); let b = zext.i32(load.i8(p + 1)) in return (b << 8) | a
=> unchanged

== a swap in registers | gather-bytes simplify dve
proc @f (x: i32) -> i32 = return (((x << 24) | ((x & 0xff00) << 8)) | (shru(x, 8) & 0xff00)) | shru(x, 24)
=>
proc @f (x: i32) -> i32 = return bswap(x)

== the bytes of one integer | merge-stores dve
proc @f (p, x: i32) -> i64 = store(p + 1, trunc.i8(x)); store(p, trunc.i8(x >> 8)); return 0
=>
proc @f (p, x: i32) -> i64 = store(p, bswap(trunc.i16(x))); return 0

== constants | merge-stores simplify dve
proc @f (p) -> i64 = store.i8(p, 1); store.i8(p + 1, 2); store.i16(p + 2, 3); return 0
=>
proc @f (p) -> i64 = store.i32(p, 0x30201); return 0

== a load between the stores | merge-stores
proc @f (p, q) -> i8 = store.i8(p, 1); let v = load.i8(q) in store.i8(p + 1, 2); return v
=> unchanged

== the bits of a float | scalarise simplify dve
proc @f (x: f32) -> i32 = slot $s {size 4, align 4} store($s, x); return load.i32($s)
=>
proc @f (x: f32) -> i32 = return bitcast.i32(x)

== a slot that is volatile, or is read beyond its end | scalarise
proc @f (x) -> i64 =
  slot $s {size 8, align 8} slot $t {size 8, align 8}
  store($s, x) {volatile}; store($t, x); if x == 3 then return load($t+4) else return load($s)
=> unchanged

== bytes from two bases | gather-bytes
proc @f (p, q) -> i32 = let a = zext.i32(load.i8(p)) in let b = zext.i32(load.i8(q + 1)) in return (b << 8) | a
=> unchanged

== a swap made of rotations | gather-bytes simplify dve
proc @f (x: i32) -> i32 = return (rotl(x, 8) & 0x00ff00ff) | (rotl(x, 24) & -0x00ff0100)
=>
proc @f (x: i32) -> i32 = return bswap(x)

== a large slot that is only passed through | scalarise
proc @f (p, r) -> i64 = slot $t {size 16, align 8} memcopy($t, p, 16); memcopy(p, r, 16); memcopy(r, $t, 16); return 0
=> unchanged

== a store of another type still overwrites | merge-stores
proc @f (p, q) -> i64 = store.i8(p, 1) {class 1}; store.i8(q, 2) {class 2}; store.i8(p + 1, 3) {class 1}; return 0
=> unchanged

== a load does not move below a store of another type | gather-bytes
proc @f (p, q) -> i32 =
  let a = load.i16(p) {class 1} in store.i16(q, 2) {class 2};
  let b = load.i16(p + 2) {field 0 of 16, class 1} in return zext.i32(a) | zext.i32(b) << 16
=> unchanged

== a load that claims a type does not stand in for one that claims none | loads
proc @f (p, q) -> i64 = store(q, 1) {class 2}; let a = load(p) {class 1} in let b = load(p) in return select(p == q, b, a)
=> unchanged

== a number may be the address of what has escaped | loads
data @d {size 8, align 8}
proc @f (c) -> i64 =
  slot $s {size 8, align 8}
  fun join (a) = store(@d, 1); store(a, 2); return load(@d) in
  let twice = opaque(@d) << 1 in
  if c != 0 then join ($s) else join (twice >> 1)
=> unchanged

== null is no address | loads
proc @f (p, c) -> i64 =
  slot $s {size 8, align 8}
  fun join (a) = if a == 0 then return 0 else store(p, 1); store(a, 2); return load(p) in
  if c != 0 then join ($s) else join (0)
=>
proc @f (p, c) -> i64 =
  slot $s {size 8, align 8}
  fun join (a) = if a == 0 then return 0 else store(p, 1); store(a, 2); return 1 in
  if c != 0 then join ($s) else join (0)

== a call may leave with a store through a restrict parameter | stores
declare @check
proc @f (r restrict) -> i64 = store(r, 1); call @check(); store(r, 2); return 0
=> unchanged

== but not one that cannot jump | stores
declare @check {leaf}
proc @f (r restrict) -> i64 = store(r, 1); call @check(); store(r, 2); return 0
=>
proc @f (r restrict) -> i64 = call @check(); store(r, 2); return 0

== a long double leaves its padding alone | stores
proc @f (p, x) -> i64 = store.i32(p + 12, 7); store(p, stof.f80(x)); return 0
=> unchanged

== a piece that is read twice before it is written has one value | scalarise
proc @f () -> i64 = slot $s {size 8, align 8} let a = load($s) in let b = load($s) in return a - b
=>
proc @f () -> i64 = let a = 0 in let b = 0 in return a - b

== a dead copy keeps the store that it reads, until the next run | stores
proc @f (n) -> i64 =
  slot $s {size 16, align 8}
  fun g (i) = memcopy($s+8, $s, 8); if i < n then store($s, i); g (i + 1) else return i in g (0)
=>
proc @f (n) -> i64 =
  slot $s {size 16, align 8}
  fun g (i) = if i < n then store($s, i); g (i + 1) else return i in g (0)
