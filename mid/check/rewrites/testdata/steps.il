== a copy of something else | refines | a_copy r
proc @f (x: i32, y: i32) -> i32 = let r = copy(x) in return r
=>
proc @f (x: i32, y: i32) -> i32 = return y

== a freeze of what may be poison | refines | a_copy r
proc @f (x: i32) -> i32 = let a = x + 3 {nowrap} in let r = freeze(a) in return r
=>
proc @f (x: i32) -> i32 = let a = x + 3 {nowrap} in return a

== a fold | accepted | constant_operands r
proc @f () -> i32 = let r = shrs(-8:i32, 1) in return r
=>
proc @f () -> i32 = return -4

== a wrong fold | refines | constant_operands r
proc @f () -> i32 = let r = shru(-8:i32, 1) in return r
=>
proc @f () -> i32 = return -4

== bits that decide a comparison | accepted | known_bits r
proc @f (x: i32) -> i32 = let a = x & 7 in let r = ltu.i32(a, 8) in return r
=>
proc @f (x: i32) -> i32 = let a = x & 7 in return 1

== bits that do not | refines | known_bits r
proc @f (x: i32) -> i32 = let a = x & 7 in let r = ltu.i32(a, 7) in return r
=>
proc @f (x: i32) -> i32 = let a = x & 7 in return 1

== an extension that is large without a sign | refines | known_bits r
proc @f (x: i8) -> i32 = let a = sext.i32(x) in let r = ltu.i32(a, 128) in return r
=>
proc @f (x: i8) -> i32 = let a = sext.i32(x) in return 1

== a result that need not be zero | refines | known_bits r
proc @f (x: i32) -> i32 = let a = shrs(x, 8) in let r = shru(a, 24) in return r
=>
proc @f (x: i32) -> i32 = let a = shrs(x, 8) in return 0

== two objects | accepted | constant_addresses r
data @a {size 8} data @b {size 8} declare @w {weak}
proc @f () -> i32 = let r = eq.i32(@a+7, @b) in return r
=>
data @a {size 8} data @b {size 8} declare @w {weak}
proc @f () -> i32 = return 0

== the end of one object and the start of another | refines | constant_addresses r
data @a {size 8} data @b {size 8} declare @w {weak}
proc @f () -> i32 = let r = eq.i32(@a+8, @b) in return r
=>
data @a {size 8} data @b {size 8} declare @w {weak}
proc @f () -> i32 = return 0

== a weak symbol may be null | refines | constant_addresses r
data @a {size 8} data @b {size 8} declare @w {weak}
proc @f () -> i32 = let r = eq.i32(@w, 0) in return r
=>
data @a {size 8} data @b {size 8} declare @w {weak}
proc @f () -> i32 = return 0

== an offset that wraps | refines | constant_addresses r
data @a {size 8} data @b {size 8} declare @w {weak}
proc @f () -> i32 = let r = lts.i32(@a+0x7fffffffffffffff, @a) in return r
=>
data @a {size 8} data @b {size 8} declare @w {weak}
proc @f () -> i32 = return 0

== constant data | accepted | constant_data r
data @s {readonly} = "abcd"
proc @f () -> i32 = let r = load.i32(@s) in return r
=>
data @s {readonly} = "abcd"
proc @f () -> i32 = return 0x64636261

== its bytes in the wrong order | refines | constant_data r
data @s {readonly} = "abcd"
proc @f () -> i32 = let r = load.i32(@s) in return r
=>
data @s {readonly} = "abcd"
proc @f () -> i32 = return 0x61626364

== data that may change | refines | constant_data r
data @s = "abcd"
proc @f () -> i32 = let r = load.i32(@s) in return r
=>
data @s = "abcd"
proc @f () -> i32 = return 0x64636261

== a part of an address | refines | constant_data r
data @a {size 8} data @t {readonly, align 8} = @a
proc @f () -> i32 = let r = load.i32(@t+4) in return r
=>
data @a {size 8} data @t {readonly, align 8} = @a
proc @f () -> i32 = return 0

== a store that is not idle | refines | an_idle_access first
proc @f (p) -> i64 = store(p, 0); return 0
=>
proc @f (p) -> i64 = return 0

== a copy onto itself | accepted | an_idle_access first
proc @f (p, n) -> i64 = memcopy(p, p, n); return 0
=>
proc @f (p, n) -> i64 = return 0

== a branch on an extension | accepted | the_same_truth if
proc @f (x: i32) -> i32 = let a = sext.i64(x) in if a then return 1 else return 0
=>
proc @f (x: i32) -> i32 = let a = sext.i64(x) in if x then return 1 else return 0

== a branch on a truncation | refines | the_same_truth if
proc @f (x: i32) -> i32 = let a = trunc.i8(x) in if a then return 1 else return 0
=>
proc @f (x: i32) -> i32 = let a = trunc.i8(x) in if x then return 1 else return 0

== a let that goes without a step | kept | a_copy r
proc @f (p) -> i64 = store(p, 0); let r = copy(p) in return r
=>
proc @f (p) -> i64 = return p

== an operand that changes without a step | kept | a_copy r
proc @f (p) -> i64 = store(p, 0); let r = copy(p) in return r
=>
proc @f (p) -> i64 = store(p, 1); return p

== a lane that was set | accepted | the_same_lanes r
proc @f (x: i32x4, y: i32) -> i32 = let a = setlane(x, 2, y) in let b = shuffle.i32x2(a, a, <6, -1>:i8x2) in let r = lane(b, 0) in return r
=>
proc @f (x: i32x4, y: i32) -> i32 = let a = setlane(x, 2, y) in let b = shuffle.i32x2(a, a, <6, -1>:i8x2) in return y

== another lane | refines | the_same_lanes r
proc @f (x: i32x4, y: i32) -> i32 = let a = setlane(x, 2, y) in let r = lane(a, 1) in return r
=>
proc @f (x: i32x4, y: i32) -> i32 = let a = setlane(x, 2, y) in return y

== a second choice of an arbitrary lane | refines | the_same_lanes r
proc @f (x: i32x2) -> i32 = let a = shuffle.i32x2(x, x, <0, -1>:i8x2) in let r = lane(a, 1) in return r
=>
proc @f (x: i32x2) -> i32 = let a = shuffle.i32x2(x, x, <0, -1>:i8x2) in return 0

== what may be poison for an arbitrary lane | refines | the_same_lanes r
proc @f (x: i32x2) -> i32x2 = let r = shuffle.i32x2(x, x, <0, -1>:i8x2) in return r
=>
proc @f (x: i32x2) -> i32x2 = return x

== a sum with a vector of zeros | accepted | an_identity_of_vectors r
proc @f (x: i32x2) -> i32x2 = let r = x + 0 in return r
=>
proc @f (x: i32x2) -> i32x2 = return x

== with one zero | refines | an_identity_of_vectors r
proc @f (x: i32x2) -> i32x2 = let r = x + <0, 1>:i32x2 in return r
=>
proc @f (x: i32x2) -> i32x2 = return x

== with zeros that are floats | refines | an_identity_of_vectors r
proc @f (x: f32x2) -> f32x2 = let r = x + 0.0 in return r
=>
proc @f (x: f32x2) -> f32x2 = return x

== a wrong fold of one lane | refines | constant_operands r
proc @f () -> i32x2 = let r = <1, 2>:i32x2 + <3, 4>:i32x2 in return r
=>
proc @f () -> i32x2 = return <4, 7>:i32x2
