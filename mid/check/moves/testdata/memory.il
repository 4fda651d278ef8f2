== a stored value, past a store beside it | accepted | v=x
proc @f (p, x) -> i64 = store(p, x); let a = p + 8 in store(a, 1); let v = load(p) in return v
=>
proc @f (p, x) -> i64 = store(p, x); let a = p + 8 in store(a, 1); return x

== which may be volatile | accepted | v=x
proc @f (p, x) -> i64 = store(p, x); let a = p + 8 in store(a, 1) {volatile}; let v = load(p) in return v
=>
proc @f (p, x) -> i64 = store(p, x); let a = p + 8 in store(a, 1) {volatile}; return x

== past one that overlaps it | stand-in | v=x
proc @f (p, x) -> i64 = store(p, x); let a = p + 7 in store(a, 1); let v = load(p) in return v
=>
proc @f (p, x) -> i64 = store(p, x); let a = p + 7 in store(a, 1); return x

== past a call | stand-in | v=x
proc @f (p, x) -> i64 = store(p, x); call @g(); let v = load(p) in return v
=>
proc @f (p, x) -> i64 = store(p, x); call @g(); return x

== a load as another type supplies nothing | stand-in | v=u
proc @f (p) -> i64 = let u = load(p) {class 1} in let v = load(p) {class 2} in return v
=>
proc @f (p) -> i64 = let u = load(p) {class 1} in return u

== values meet in a parameter | accepted | v=m
proc @f (p, c, x) -> i64 = fun j () = let v = load(p) in return v in if c then store(p, 1); j () else store(p, x); j ()
=>
proc @f (p, c, x) -> i64 = fun j (m) = return m in if c then store(p, 1); j (1) else store(p, x); j (x)

== a load moves onto the edge that lacks it, where its address is a number | accepted | v=m
proc @f (p, x) -> i64 = fun j (q) = let a = q + 8 in let v = load(a) in return v and k () = j (0) in if p then let b = p + 8 in store(b, x); j (p) else k ()
=>
proc @f (p, x) -> i64 = fun j (q, m) = let a = q + 8 in return m and k () = let w = load(8) in j (0, w) in if p then let b = p + 8 in store(b, x); j (p, x) else k ()

== a parameter gets a wrong value | stand-in | v=m
proc @f (p, c, x) -> i64 = fun j () = let v = load(p) in return v in if c then store(p, 1); j () else store(p, x); j ()
=>
proc @f (p, c, x) -> i64 = fun j (m) = return m in if c then store(p, 1); j (1) else store(p, x); j (1)

== a load leaves a loop that stores as another type | accepted
proc @f (p, q) -> i64 = fun l (i) = let v = load(p) {class 1} in store(q, i) {class 2}; let n = i + v in if n then l (n) else return i in l (0)
=>
proc @f (p, q) -> i64 = let v = load(p) {class 1} in fun l (i) = store(q, i) {class 2}; let n = i + v in if n then l (n) else return i in l (0)

== and one that may store to it | stand-in
proc @f (p, q) -> i64 = fun l (i) = let v = load(p) in store(q, i); let n = i + v in if n then l (n) else return i in l (0)
=>
proc @f (p, q) -> i64 = let v = load(p) in fun l (i) = store(q, i); let n = i + v in if n then l (n) else return i in l (0)

== a load above its guard | safe
proc @f (p) -> i64 = if p then let v = load(p) in return v else return 0
=>
proc @f (p) -> i64 = let v = load(p) in if p then return v else return 0

== a load below a store | stand-in
proc @f (p, q) -> i64 = let v = load(p) {class 1} in store(q, 0) {class 2}; return v
=>
proc @f (p, q) -> i64 = store(q, 0) {class 2}; let v = load(p) {class 1} in return v

== a store that is overwritten | accepted
proc @f (p, q) = store(p, 1); store(q, 2); store(p, 3); return
=>
proc @f (p, q) = store(q, 2); store(p, 3); return

== after it may have been read | same actions
proc @f (p, q) -> i64 = store(p, 1); let v = load(q) in store(p, 3); return v
=>
proc @f (p, q) -> i64 = let v = load(q) in store(p, 3); return v

== or only in part | same actions
proc @f (p) = store(p, 1); store.i32(p, 3); return
=>
proc @f (p) = store.i32(p, 3); return

== two stores become one | accepted
proc @f (p) = store.i8(p, 1); let a = p + 1 in store.i8(a, 2); return
=>
proc @f (p) = let a = p + 1 in store.i16(p, 513); return

== with its bytes the wrong way round | same operands
proc @f (p) = store.i8(p, 1); let a = p + 1 in store.i8(a, 2); return
=>
proc @f (p) = let a = p + 1 in store.i16(p, 258); return

== past a store that may overlap | same memory
proc @f (p, q) = store.i8(p, 1); store.i8(q, 5); let a = p + 1 in store.i8(a, 2); return
=>
proc @f (p, q) = store.i8(q, 5); let a = p + 1 in store.i16(p, 513); return

== a store on a path that had none | same actions
proc @f (p, c) = fun j () = return in if c then store(p, 1); j () else j ()
=>
proc @f (p, c) = fun j () = return in let s = select(c, 1, 0) in store(p, s); j ()

== two loads become one | accepted
proc @f (p) -> i32 =
  let a = load.i8(p) in let q = p + 1 in let b = load.i8(q) in
  let x = zext.i32(a) in let y = zext.i32(b) in let z = y << 8 in let r = x | z in return r
=>
proc @f (p) -> i32 = let q = p + 1 in let w = load.i16(p) in let r = zext.i32(w) in return r

== that is too wide | safe
proc @f (p) -> i32 =
  let a = load.i8(p) in let q = p + 1 in let b = load.i8(q) in
  let x = zext.i32(a) in let y = zext.i32(b) in let z = y << 8 in let r = x | z in return r
=>
proc @f (p) -> i32 = let q = p + 1 in let w = load.i32(p) in let r = w & 65535 in return r

== or needs a swap | stand-in
proc @f (p) -> i32 =
  let a = load.i8(p) in let q = p + 1 in let b = load.i8(q) in
  let x = zext.i32(b) in let y = zext.i32(a) in let z = y << 8 in let r = x | z in return r
=>
proc @f (p) -> i32 = let q = p + 1 in let w = load.i16(p) in let r = zext.i32(w) in return r
