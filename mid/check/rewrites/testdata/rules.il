== an instance | accepted | add-add r
proc @f (x: i32) -> i32 = let a = x + 3 {nowrap} in let r = a + 4 {nowrap} in return r
=>
proc @f (x: i32) -> i32 = let a = x + 3 {nowrap} in let n = x + 7 {nowrap} in return n

== another constant | refines | add-add r
proc @f (x: i32) -> i32 = let a = x + 3 {nowrap} in let r = a + 4 in return r
=>
proc @f (x: i32) -> i32 = let a = x + 3 {nowrap} in let n = x + 8 in return n

== a promise that one let did not make | refines | add-add r
proc @f (x: i32) -> i32 = let a = x + 3 {nowrap} in let r = a + 4 in return r
=>
proc @f (x: i32) -> i32 = let a = x + 3 {nowrap} in let n = x + 7 {nowrap} in return n

== a promise, though the constants overflow | refines | add-add r
proc @f (x: i32) -> i32 = let a = x + 3 {nowrap} in let r = a + 0x7fffffff {nowrap} in return r
=>
proc @f (x: i32) -> i32 = let a = x + 3 {nowrap} in let n = x + -0x7ffffffe {nowrap} in return n

== the name of another rule | refines | add-sub r
proc @f (x: i32) -> i32 = let a = x + 3 {nowrap} in let r = a + 4 in return r
=>
proc @f (x: i32) -> i32 = let a = x + 3 {nowrap} in let n = x + 7 in return n

== a new let that the rule does not make | refines | add-zero r
proc @f (x: i32, y: i32) -> i32 = let r = x + 0 in return r
=>
proc @f (x: i32, y: i32) -> i32 = let n = divu(x, y) in return x

== a name that stands twice | refines | sub-self r
proc @f (x: i32, y: i32) -> i32 = let r = x - y in return r
=>
proc @f (x: i32, y: i32) -> i32 = return 0

== a volatile let | refines | fneg-twice r
proc @f (x: f64) -> f64 = let a = neg(x) {volatile} in let r = neg(a) in return r
=>
proc @f (x: f64) -> f64 = let a = neg(x) {volatile} in return x

== a condition that holds | accepted | and-idle r
proc @f (x: i32) -> i32 = let a = shru(x, 24) in let r = a & 255 in return r
=>
proc @f (x: i32) -> i32 = let a = shru(x, 24) in return a

== a condition that is one bit short | refines | and-idle r
proc @f (x: i32) -> i32 = let a = shru(x, 23) in let r = a & 255 in return r
=>
proc @f (x: i32) -> i32 = let a = shru(x, 23) in return a

== a select read the other way round | accepted | select-order r
proc @f (x: i32, y: i32) -> i32 = let c = ges.i32(x, y) in let r = select(c, y, x) in return r
=>
proc @f (x: i32, y: i32) -> i32 = let c = ges.i32(x, y) in let n = mins(x, y) in return n

== a select whose arms are not exchanged | refines | select-order r
proc @f (x: i32, y: i32) -> i32 = let c = ges.i32(x, y) in let r = select(c, x, y) in return r
=>
proc @f (x: i32, y: i32) -> i32 = let c = ges.i32(x, y) in let n = mins(x, y) in return n

== the bits that are demanded | accepted | and-demand r
proc @f (x: i32) -> i32 = let a = x + 256 in let r = a & 255 in return r
=>
proc @f (x: i32) -> i32 = let a = x + 256 in let n = x & 255 in return n

== a carry into the bits that are demanded | refines | and-demand r
proc @f (x: i32) -> i32 = let a = x + 1 in let r = a & 254 in return r
=>
proc @f (x: i32) -> i32 = let a = x + 1 in let n = x & 254 in return n

== counts that are not opposite | refines | rotate-by r
proc @f (x: i32, y: i32) -> i32 = let m = 31 - y in let a = shl(x, y) in let b = shru(x, m) in let r = a | b in return r
=>
proc @f (x: i32, y: i32) -> i32 = let m = 31 - y in let a = shl(x, y) in let b = shru(x, m) in let n = rotl(x, y) in return n

== an arm that may be poison | refines | select-and r
proc @f (x: i32, y: i32) -> i32 = let a = x + 1 {nowrap} in let c = lts.i32(x, 9) in let d = gts.i32(a, y) in let r = select(c, d, 0) in return r
=>
proc @f (x: i32, y: i32) -> i32 = let a = x + 1 {nowrap} in let c = lts.i32(x, 9) in let d = gts.i32(a, y) in let n = c & d in return n

== a divisor without an exact reciprocal | refines | fdiv-power r
proc @f (x: f64) -> f64 = let r = x / 5.0 in return r
=>
proc @f (x: f64) -> f64 = let n = x * 0.2 in return n

== the zero that a sum does not keep | refines | fadd-zero r
proc @f (x: f64) -> f64 = let r = x + 0.0 in return r
=>
proc @f (x: f64) -> f64 = return x

== a cast that goes too early | refines | opaque-late r
proc @f (x) -> i64 = let r = opaque(x) in return r
=>
proc @f (x) -> i64 = return x

== a cast that goes at the end | accepted | opaque-late r legalized
proc @f (x) -> i64 = let r = opaque(x) in return r
=>
proc @f (x) -> i64 = return x

== a reciprocal | accepted | divu-short r
proc @f (x: i32) -> i32 = let r = divu(x, 10) in return r
=>
proc @f (x: i32) -> i32 = let w = zext.i64(x) in let p = w * 0xcccccccd in let s = shru(p, 35) in let q = trunc.i32(s) in return q

== a multiplier that is rounded down | refines | divu-short r
proc @f (x: i32) -> i32 = let r = divu(x, 10) in return r
=>
proc @f (x: i32) -> i32 = let w = zext.i64(x) in let p = w * 0xcccccccc in let s = shru(p, 35) in let q = trunc.i32(s) in return q

== a multiplier that is too coarse for the largest dividends | refines | divu-short r
proc @f (x: i32) -> i32 = let r = divu(x, 10) in return r
=>
proc @f (x: i32) -> i32 = let w = zext.i64(x) in let p = w * 0x66666667 in let s = shru(p, 34) in let q = trunc.i32(s) in return q

== a product that overflows | refines | divu-short r
proc @f (x: i32) -> i32 = let r = divu(x, 7) in return r
=>
proc @f (x: i32) -> i32 = let w = zext.i64(x) in let p = w * 0x124924925 in let s = shru(p, 35) in let q = trunc.i32(s) in return q

== a reciprocal with a sign | accepted | divs-short r
proc @f (x: i32) -> i32 = let r = divs(x, 10) in return r
=>
proc @f (x: i32) -> i32 = let w = sext.i64(x) in let p = w * 0x66666667 in let s = shrs(p, 34) in let t = trunc.i32(s) in let g = shrs(x, 31) in let q = t - g in return q

== an exact reciprocal takes one from negative multiples | refines | divs-short r
proc @f (x: i32) -> i32 = let r = divs(x, 4) in return r
=>
proc @f (x: i32) -> i32 = let w = sext.i64(x) in let p = w * 0x40000000 in let s = shrs(p, 32) in let t = trunc.i32(s) in let g = shrs(x, 31) in let q = t - g in return q
