il 1
target arm64
file "program.c"

data @table {preemptible, tentative, size 16, align 4}
data @version {preemptible, tentative, size 4, align 4}
data @own {preemptible, threadlocal, size 4, align 4} = "\x05"
data @own_zero {preemptible, threadlocal, size 4, align 4}
data @kept {hidden, used, size 4, align 4} = "\x03"
data @entry {preemptible, section "entries", readonly, size 4, align 4} = "\v"
data @words {local, readonly, size 16, align 8} = @.str.19,
  @.str.20+1
data @.str.19 {local, readonly, size 5, align 1} = "zero"
data @.str.20 {local, readonly, size 4, align 1} = "one"
data @seven {local, size 4, align 4} = "\a"
data @counter {local, size 4, align 4}
data @back {local, size 312, align 8}
data @started {local, size 4, align 4}
data @.str.30 {local, readonly, size 8, align 1} = "end %d\n"
data @.str.39 {local, readonly, size 11, align 1} = "arrays %d\n"
data @.str.41 {local, readonly, size 24, align 1} = "symbols %d %d %d %d %d\n"
data @.str.42 {local, readonly, size 18, align 1} = "threads %d %d %d\n"
data @.str.43 {local, readonly, size 15, align 1} = "data %d %s %d\n"
data @.str.44 {local, readonly, size 19, align 1} = "calls %d %g %d %d\n"
data @.str.45 {local, readonly, size 26, align 1} = "numbers %d %d %.3f %.2Lf\n"

proc @replaced () -> i32 {weak, preemptible, at 1:20} =
  return 1 {at 1:20}

proc @first () {local, at 1:33} =
  store.i32(@started, 1) {class 3, at 1:33};
  return () {at 1:33}

proc @second () {local, at 1:34} =
  let t1 = load.i32(@started) {class 3, at 1:34} in
  let t2 = t1 * 2 {nowrap, at 1:34} in
  store(@started, t2) {class 3, at 1:34};
  return () {at 1:34}

proc @last () {local, at 1:35} =
  let t1 = load.i32(@started) {class 3, at 1:35} in
  let t2 = call.i32 @printf(@.str.30, ..., t1) {at 1:35} in
  return () {at 1:35}

proc @twice (n: i32) -> i32 {inline, inlineonly, at 1:37} =
  let t1 = 2 * n {nowrap, at 1:37} in
  return t1 {at 1:37}

proc @thrice (n: i32) -> i32 {local, inline, alwaysinline, at 1:38} =
  let t1 = 3 * n {nowrap, at 1:38} in
  return t1 {at 1:38}

proc @sum (count: i32, ...) -> i32 {preemptible, noinline, align 32, at 1:40} =
  slot $list {size 32, align 8}
  slot $tmp {size 16, align 8}
  slot $p {size 16, align 8}
  vastart($list) {at 1:42};
  let t1 = vaarg($list) {sig (i64 byval {size 16, align 8, i32 0, f64 8, i8 0}), at 1:43} in
  memcopy($tmp, t1, 16) {at 1:43};
  memcopy($p, $tmp, 16) {at 1:43};
  fun loop () =
    let t2 = count {at 1:44} in
    count := t2 - 1 {nowrap, at 1:44};
    let t3: i32 = t2 != 0 {at 1:44} in
    fun done () =
      let t4 = load.i32($p) {class 3, field 0 of 16, at 1:47} in
      return t4 {at 1:47}
    in
    if t3 {at 1:44} then
      let t5 = vaarg($list) {sig (i32), at 1:45} in
      let t6 = load.i32(t5) {at 1:45} in
      let t7 = load.i32($p) {class 3, field 0 of 16, at 1:45} in
      let t8 = t7 + t6 {nowrap, at 1:45} in
      store($p, t8) {class 3, field 0 of 16, at 1:45};
      fun next () =
        loop () {at 1:45}
      in
      next () {at 1:45}
    else done ()
  in
  loop () {at 1:44}

proc @add (to restrict, from restrict, n: i32) {preemptible, noinline, at 1:52} =
  i: i32 := undef {at 1:52};
  i := 0 {at 1:53};
  fun loop () =
    let t1: i32 = i < n {at 1:53} in
    fun done () =
      return () {at 1:55}
    in
    if t1 {at 1:53} then
      let t2 = sext.i64(i) {at 1:54} in
      let t3 = t2 * 4 {nowrap, at 1:54} in
      let t4 = from + t3 {at 1:54} in
      let t5 = load.i32(t4) {class 3, at 1:54} in
      let t6 = sext.i64(i) {at 1:54} in
      let t7 = t6 * 4 {nowrap, at 1:54} in
      let t8 = to + t7 {at 1:54} in
      let t9 = load.i32(t8) {class 3, at 1:54} in
      let t10 = t9 + t5 {nowrap, at 1:54} in
      store(t8, t10) {class 3, at 1:54};
      fun next () =
        i := i + 1 {nowrap, at 1:53};
        loop () {at 1:53}
      in
      next () {at 1:54}
    else done ()
  in
  loop () {at 1:53}

proc @leave (n: i32) {local, noinline, at 1:57} =
  call @longjmp(@back, n) {at 1:57};
  unreachable {at 1:57}

proc @recover () -> i32 {local, noinline, at 1:59} =
  slot $steps {size 4, align 4}
  store.i32($steps, 0) {volatile, class 3, at 1:60};
  let t1 = call.i32 @setjmp(@back) {at 1:61} in
  fun default () =
    trap {at 1:68}
  and case.1 () =
    let t2 = load.i32($steps) {volatile, class 3, at 1:63} in
    let t3 = t2 + 1 {nowrap, at 1:63} in
    store($steps, t3) {volatile, class 3, at 1:63};
    let t4 = load.i32(@seven) {volatile, class 3, at 1:64} in
    call @leave(t4) {at 1:64};
    case.2 () {at 1:65}
  and case.2 () =
    let t5 = load.i32($steps) {volatile, class 3, at 1:66} in
    let t6 = t5 + 10 {nowrap, at 1:66} in
    return t6 {at 1:66}
  in
  switch t1 {at 1:61}
  case 0 then case.1 ()
  case 5..8 then case.2 ()
  else default ()

proc @arrays (n: i32) {local, at 1:72} =
  heap := undef {at 1:72};
  tmp := undef {at 1:72};
  tmp.1 := undef {at 1:72};
  stack := undef {at 1:72};
  i: i32 := undef {at 1:72};
  let t1 = sext.i64(n) {at 1:73} in
  let t2 = t1 * 4 {at 1:73} in
  heap := call.i64 @malloc(t2) {at 1:73};
  tmp := sext.i64(n) {at 1:73};
  tmp.1 := stacksave() {at 1:73};
  let t3 = tmp * 4 {at 1:73} in
  stack := alloca(t3, 16) {at 1:73};
  let t4: i32 = heap != 0 {at 1:74} in
  fun join () =
    i := 0 {at 1:76};
    fun loop () =
      let t5: i32 = i < n {at 1:76} in
      fun done () =
        call @add(heap, stack, n) {at 1:78};
        let t6 = n - 1 {nowrap, at 1:79} in
        let t7 = sext.i64(t6) {at 1:79} in
        let t8 = t7 * 4 {nowrap, at 1:79} in
        let t9 = heap + t8 {at 1:79} in
        let t10 = load.i32(t9) {class 3, at 1:79} in
        let t11 = call.i32 @printf(@.str.39, ..., t10) {at 1:79} in
        return () {at 1:80}
      in
      if t5 {at 1:76} then
        let t12 = sext.i64(i) {at 1:77} in
        let t13 = t12 * 4 {nowrap, at 1:77} in
        let t14 = stack + t13 {at 1:77} in
        let t15 = call.i32 @twice(i) {at 1:77} in
        store(t14, t15) {class 3, at 1:77};
        let t16 = sext.i64(i) {at 1:77} in
        let t17 = t16 * 4 {nowrap, at 1:77} in
        let t18 = heap + t17 {at 1:77} in
        store(t18, t15) {class 3, at 1:77};
        fun next () =
          i := i + 1 {nowrap, at 1:76};
          loop () {at 1:76}
        in
        next () {at 1:77}
      else done ()
    in
    loop () {at 1:76}
  in
  if t4 {at 1:74} then join ()
  else unlikely
    call @abort() {at 1:75};
    unreachable {at 1:75}

proc @main () -> i32 {preemptible, at 1:82} =
  slot $tmp {size 16, align 8}
  slot $tmp.1 {size 4, align 4}
  slot $tmp.2 {size 40, align 8}
  slot $p {size 16, align 8}
  slot $tmp.3 {size 16, align 8}
  slot $tmp.4 {size 16, align 8}
  call @fill() {at 1:83};
  let t1 = load.i32(@table+12) {class 3, at 1:84} in
  let t2 = load.i32(@version) {class 3, at 1:84} in
  let t3 = call.i32 @replaced() {at 1:84} in
  let t4: i32 = @absent == 0 {at 1:84} in
  let t5 = load.i32(@kept) {class 3, at 1:84} in
  let t6 = call.i32 @printf(@.str.41, ..., t1, t2, t3, t4, t5) {at 1:84} in
  let t7 = threadaddr(@own) {at 1:85} in
  let t8 = load.i32(t7) {class 3, at 1:85} in
  let t9 = t8 + 1 {nowrap, at 1:85} in
  store(t7, t9) {class 3, at 1:85};
  let t10 = threadaddr(@own_zero) {at 1:85} in
  let t11 = load.i32(t10) {class 3, at 1:85} in
  let t12 = threadaddr(@borrowed) {at 1:85} in
  let t13 = load.i32(t12) {class 3, at 1:85} in
  let t14 = call.i32 @printf(@.str.42, ..., t9, t11, t13) {at 1:85} in
  let t15 = @__stop_entries - @__start_entries {at 1:86} in
  let t16 = t15 >> 2 {at 1:86} in
  let t17 = trunc.i32(t16) {at 1:86} in
  let t18 = load.i32(@seven) {volatile, class 3, at 1:86} in
  let t19 = t18 & 1 {at 1:86} in
  let t20 = sext.i64(t19) {at 1:86} in
  let t21 = t20 * 8 {nowrap, at 1:86} in
  let t22 = @words + t21 {at 1:86} in
  let t23 = load.i64(t22) {class 4, at 1:86} in
  let t24 = load.i32(@seven) {volatile, class 3, at 1:86} in
  let t25 = t24 & 8 {at 1:86} in
  let t26 = sext.i64(t25) {at 1:86} in
  let t27 = t26 * 8 {nowrap, at 1:86} in
  let t28 = @words + t27 {at 1:86} in
  let t29 = load.i64(t28) {class 4, at 1:86} in
  let t30 = call.i64 @strlen(t29) {at 1:86} in
  let t31 = trunc.i32(t30) {at 1:86} in
  let t32 = call.i32 @printf(@.str.43, ..., t17, t23, t31) {at 1:86} in
  memset($tmp, 0, 16) {at 1:87};
  let t33 = load.i32(@seven) {volatile, class 3, at 1:87} in
  store($tmp, t33) {at 1:87};
  store.f64($tmp+8, 2.5) {at 1:87};
  memset($tmp.1, 0, 4) {at 1:87};
  store.i64($tmp.2, 1) {at 1:87};
  store.i64($tmp.2+8, 2) {at 1:87};
  store.i64($tmp.2+16, 3) {at 1:87};
  store.i64($tmp.2+24, 4) {at 1:87};
  store.i64($tmp.2+32, 5) {at 1:87};
  store.f64($tmp.4, 4.0) {at 1:87};
  store.f64($tmp.4+8, 0.0) {at 1:87};
  call @swap($tmp.3, $tmp, $tmp.1, $tmp.2, $tmp.4) {sig (i64, i64 byval {size 16, align 8, i32 0, f64 8, i8 0}, i64 byval {size 4, align 4, i8 0}, i64 byval {size 40, align 8, i64 0, i64 8, i64 16, i64 24, i64 32}, i64 byval {size 16, align 8, complex, f64 0, f64 8}) -> byval {size 16, align 8, i32 0, f64 8, i8 0}, at 1:87};
  memcopy($p, $tmp.3, 16) {at 1:87};
  let t34 = load.i32($p) {class 3, field 0 of 16, at 1:88} in
  let t35 = load.f64($p+8) {class 7, field 8 of 16, at 1:88} in
  let t36 = load.i32(@seven) {volatile, class 3, at 1:88} in
  let t37 = call.i32 @thrice(t36) {at 1:88} in
  let t38 = call.i32 @total(2:i32, ..., $p, 20:i32, t37) {sig (i32, ..., i64 byval {size 16, align 8, i32 0, f64 8, i8 0}, i32, i32) -> i32, at 1:88} in
  let t39 = call.i32 @recover() {at 1:88} in
  let t40 = call.i32 @printf(@.str.44, ..., t34, t35, t38, t39) {at 1:88} in
  let t41 = load.i32(@seven) {volatile, class 3, at 1:89} in
  let t42 = atomicadd(@counter, t41) {at 1:89} in
  let t43 = t42 + t41 {at 1:89} in
  let t44 = atomiccas.i32(@kept, 3, 4) {at 1:90} in
  fence() {at 1:91};
  let t45 = atomicload.i32(@counter) {at 1:92} in
  let t46 = load.i32(@kept) {class 3, at 1:92} in
  let t47 = load.i32(@seven) {volatile, class 3, at 1:92} in
  let t48 = stof.f64(t47) {at 1:92} in
  let t49 = call.f64 @sin(t48) {at 1:92} in
  let t50 = load.f128(@.const.0) {class 8, at 1:92} in
  let t51 = load.i32(@seven) {volatile, class 3, at 1:92} in
  let t52 = stof.f128(t51) {at 1:92} in
  let t53 = t50 * t52 {at 1:92} in
  let t54 = call.i32 @printf(@.str.45, ..., t45, t46, t49, t53) {at 1:92} in
  let t55 = load.i32(@seven) {volatile, class 3, at 1:93} in
  let t56 = t55 * 3 {nowrap, at 1:93} in
  call @arrays(t56) {at 1:93};
  return 0 {at 1:94}

alias @total {preemptible} = @sum
declare @printf {preemptible, leaf}
declare @longjmp {preemptible, noreturn}
declare @setjmp {preemptible, returnstwice}
declare @malloc {preemptible, allocates, leaf}
declare @abort {preemptible, noreturn, cold}
declare @fill {preemptible}
declare @absent {weak, preemptible}
declare @borrowed {preemptible, threadlocal}
declare @__stop_entries {preemptible}
declare @__start_entries {preemptible}
declare @strlen {preemptible, nowrites, leaf}
declare @swap {preemptible}
declare @sin {preemptible, nomemory, leaf}
data @.const.0 {local, readonly, size 16, align 16} = "\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00@\xff?"
constructor @first 200
constructor @second 65535
destructor @last 65535
