== an argument that changes | same blocks | regrouping
proc @f (x) -> i64 = fun g (i) = return i in g (x)
=>
proc @f (x) -> i64 = fun g (i) = return i in g (1)

== a chain | accepted | regrouping
proc @f (x: i32, y: i32, z: i32) -> i32 = let a = x - y in let r = a - z in return r
=>
proc @f (x: i32, y: i32, z: i32) -> i32 = let a = x - y in let n = y + z in let r = x - n in return r

== a sign that is lost | kept | regrouping
proc @f (x: i32, y: i32, z: i32) -> i32 = let a = x - y in let r = a - z in return r
=>
proc @f (x: i32, y: i32, z: i32) -> i32 = let a = x - y in let n = y - z in let r = x - n in return r

== an operand that stands twice | kept | regrouping
proc @f (x: i32, y: i32, z: i32) -> i32 = let a = x ^ y in let r = a ^ z in return r
=>
proc @f (x: i32, y: i32, z: i32) -> i32 = let a = x ^ y in let m = y ^ z in let n = m ^ z in let r = x ^ n in return r

== a link of another operation | kept | regrouping
proc @f (x: i32, y: i32, z: i32) -> i32 = let a = x | y in let r = a & z in return r
=>
proc @f (x: i32, y: i32, z: i32) -> i32 = let a = x | y in let n = y & z in let r = x & n in return r

== a promise that is kept | kept | regrouping
proc @f (x: i32, y: i32, z: i32) -> i32 = let a = x + y {nowrap} in let r = a + z {nowrap} in return r
=>
proc @f (x: i32, y: i32, z: i32) -> i32 = let a = x + y {nowrap} in let n = y + z in let r = x + n {nowrap} in return r

== a difference of addresses | kept | regrouping
proc @f (p, q, s) -> i64 = let a = p - q in let r = s + a in return r
=>
proc @f (p, q, s) -> i64 = let a = p - q in let n = s - q in let r = n + p in return r

== a new let that may be stuck | harmless | regrouping
proc @f (x: i32, y: i32, z: i32) -> i32 = let r = x + y in return r
=>
proc @f (x: i32, y: i32, z: i32) -> i32 = let n = divu(x, z) in let r = x + y in return r

== floats are not regrouped | kept | regrouping
proc @f (x: f64, y: f64, z: f64) -> f64 = let a = x + y in let r = a + z in return r
=>
proc @f (x: f64, y: f64, z: f64) -> f64 = let a = x + y in let n = y + z in let r = x + n in return r

== a product that is subtracted | accepted | contracting
proc @f (x: f64, y: f64, z: f64) -> f64 = let a = x * y in let r = z - a in return r
=>
proc @f (x: f64, y: f64, z: f64) -> f64 = let a = x * y in let n = neg(x) in let r = muladd(n, y, z) in return r

== the wrong operand is negated | kept | contracting
proc @f (x: f64, y: f64, z: f64) -> f64 = let a = x * y in let r = z - a in return r
=>
proc @f (x: f64, y: f64, z: f64) -> f64 = let a = x * y in let n = neg(z) in let r = muladd(x, y, n) in return r

== an undef that is settled | accepted | settling_undef
proc @f (x: i32) -> i32 = let r = x + undef in return r
=>
proc @f (x: i32) -> i32 = let r = x + 0 in return r

== an undef that stays | kept | settling_undef
proc @f (x: i32) -> i32 = let r = x + undef in return r
=>
proc @f (x: i32) -> i32 = let r = x + undef in return r

== an operand that was no undef | kept | settling_undef
proc @f (x: i32) -> i32 = let r = x + undef in return r
=>
proc @f (x: i32) -> i32 = let r = 0:i32 + 0 in return r

== a length | accepted | the_C_library
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f () -> i64 = let r = call @strlen(@s) in return r
=>
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f () -> i64 = let r = copy(1) in return r

== a length that is one too long | kept | the_C_library
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f () -> i64 = let r = call @strlen(@s) in return r
=>
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f () -> i64 = let r = copy(2) in return r

== the program's own strlen | kept | the_C_library
declare @strlen data @s {readonly} = "a\x00"
proc @f () -> i64 = let r = call @strlen(@s) in return r
=>
declare @strlen data @s {readonly} = "a\x00"
proc @f () -> i64 = let r = copy(1) in return r

== blocks that are compared for equality | accepted | the_C_library
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f (p, q) -> i32 = let r = call.i32 @memcmp(p, q, 4) in let t = eq.i32(r, 0) in return t
=>
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f (p, q) -> i32 = let a = load.i32(p) in let b = load.i32(q) in let d = a ^ b in let n = ne.i32(d, 0) in let r = copy(n) in let t = eq.i32(r, 0) in return t

== a byte is left out | kept | the_C_library
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f (p, q) -> i32 = let r = call.i32 @memcmp(p, q, 5) in let t = eq.i32(r, 0) in return t
=>
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f (p, q) -> i32 = let a = load.i32(p) in let b = load.i32(q) in let d = a ^ b in let n = ne.i32(d, 0) in let r = copy(n) in let t = eq.i32(r, 0) in return t

== a byte too many is read | kept | the_C_library
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f (p, q) -> i32 = let r = call.i32 @memcmp(p, q, 3) in let t = eq.i32(r, 0) in return t
=>
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f (p, q) -> i32 = let a = load.i32(p) in let b = load.i32(q) in let d = a ^ b in let n = ne.i32(d, 0) in let r = copy(n) in let t = eq.i32(r, 0) in return t

== the sign is asked for | kept | the_C_library
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f (p, q) -> i32 = let r = call.i32 @memcmp(p, q, 4) in return r
=>
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f (p, q) -> i32 = let a = load.i32(p) in let b = load.i32(q) in let d = a ^ b in let n = ne.i32(d, 0) in let r = copy(n) in return r

== two constant strings | accepted | the_C_library
declare @strcmp {library} data @s {readonly} = "abcd\x00" data @t {readonly} = "abc\x00"
proc @f () -> i32 = let r = call.i32 @strcmp(@s, @t) in return r
=>
declare @strcmp {library} data @s {readonly} = "abcd\x00" data @t {readonly} = "abc\x00"
proc @f () -> i32 = let r = copy(100:i32) in return r

== a prefix taken for equal | kept | the_C_library
declare @strcmp {library} data @s {readonly} = "abcd\x00" data @t {readonly} = "abc\x00"
proc @f () -> i32 = let r = call.i32 @strcmp(@s, @t) in return r
=>
declare @strcmp {library} data @s {readonly} = "abcd\x00" data @t {readonly} = "abc\x00"
proc @f () -> i32 = let r = copy(0:i32) in return r

== a string that can change | kept | the_C_library
declare @strcmp {library} data @s {readonly} = "abcd\x00" data @t  = "abc\x00"
proc @f () -> i32 = let r = call.i32 @strcmp(@s, @t) in return r
=>
declare @strcmp {library} data @s {readonly} = "abcd\x00" data @t  = "abc\x00"
proc @f () -> i32 = let r = copy(100:i32) in return r

== a short string | accepted | the_C_library
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f (p) -> i32 = let r = call.i32 @strcmp(p, @s) in return r
=>
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f (p) -> i32 =
  let d = zext.i32(load.i8(p)) - zext.i32(load.i8(@s)) in let e = eq.i32(d, 0) in
  let n = zext.i32(load.i8(p + select(e, 1, 0))) - zext.i32(load.i8(@s+1)) in let r = copy(select(e, n, d)) in return r

== a read beyond the end of the other | kept | the_C_library
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f (p) -> i32 = let r = call.i32 @strcmp(p, @s) in return r
=>
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f (p) -> i32 =
  let d = zext.i32(load.i8(p)) - zext.i32(load.i8(@s)) in let e = eq.i32(d, 0) in
  let n = zext.i32(load.i8(p + 1)) - zext.i32(load.i8(@s+1)) in let r = copy(select(e, n, d)) in return r

== the strings the other way round | kept | the_C_library
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f (p) -> i32 = let r = call.i32 @strcmp(@s, p) in return r
=>
declare @memcmp {library} declare @strlen {library} declare @strcmp {library} data @s {readonly} = "a\x00"
proc @f (p) -> i32 =
  let d = zext.i32(load.i8(p)) - zext.i32(load.i8(@s)) in let e = eq.i32(d, 0) in
  let n = zext.i32(load.i8(p + select(e, 1, 0))) - zext.i32(load.i8(@s+1)) in let r = copy(select(e, n, d)) in return r
