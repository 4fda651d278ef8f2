il 1
target amd64

data @table {tentative, size 16, align 4}
data @version {tentative, size 4, align 4}
data @own {threadlocal, size 4, align 4} = "\x05"
data @own_zero {threadlocal, size 4, align 4}
data @kept {hidden, used, size 4, align 4} = "\x03"
data @entry {section "entries", readonly, size 4, align 4} = "\v"
data @words {local, readonly, size 16, align 8} = @.str.19,
  @.str.20+1
data @.str.19 {local, readonly, size 5, align 1} = "zero"
data @.str.20 {local, readonly, size 4, align 1} = "one"
data @seven {local, size 4, align 4} = "\a"
data @counter {local, size 4, align 4}
data @back {local, size 200, align 8}
data @started {local, size 4, align 4}
data @.str.30 {local, readonly, size 8, align 1} = "end %d\n"
data @.str.39 {local, readonly, size 11, align 1} = "arrays %d\n"
data @.str.41 {local, readonly, size 24, align 1} = "symbols %d %d %d %d %d\n"
data @.str.42 {local, readonly, size 18, align 1} = "threads %d %d %d\n"
data @.str.43 {local, readonly, size 15, align 1} = "data %d %s %d\n"
data @.str.44 {local, readonly, size 19, align 1} = "calls %d %g %d %d\n"
data @.str.45 {local, readonly, size 26, align 1} = "numbers %d %d %.3f %.2Lf\n"

proc @replaced () -> i32 {weak} =
  machine amd64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  enter() {clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  %rax: i64 := copy.i32(1);
  ret(%rax) {args (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)}

proc @first () {local} =
  machine amd64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  enter() {clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  store.i32(1:i32, _, _, 1, @started) {class 3};
  ret() {clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)}

proc @second () {local} =
  machine amd64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  enter() {clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  %rax: i64 := load.i32(_, _, 1, @started) {class 3};
  %rax := shl.i32(%rax, 1:i32);
  store.i32(%rax, _, _, 1, @started) {class 3};
  ret() {clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)}

proc @last () {local} =
  machine amd64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  enter() {clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  %rsi: i64 := load.i32(_, _, 1, @started) {class 3};
  %rdi := @.str.30;
  %rax: i64 := copy.i32(0);
  tailcall(@printf, %rdi, %rsi, %rax) {args (_, rdi, rsi, rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)}

proc @sum () {noinline, align 32, sig (i32, ...) -> i32} =
  machine amd64
  slot $list {size 24, align 8}
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  slot $unnamed {size 176, align 16}
  slot $argument {size 16, align 16}
  let %rdi: i64, %rsi: i64, %rdx: i64, %rcx: i64, %r8: i64, %r9: i64, %xmm0: i64x2, %xmm1: i64x2, %xmm2: i64x2, %xmm3: i64x2, %xmm4: i64x2, %xmm5: i64x2, %xmm6: i64x2, %xmm7: i64x2 = enter.i32() {results (rdi, rsi, rdx, rcx, r8, r9, xmm0, xmm1, xmm2, xmm3, xmm4, xmm5, xmm6, xmm7), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)} in
  store.i64(%rsi, $unnamed+8, _, 1, 0);
  store.i64(%rdx, $unnamed+16, _, 1, 0);
  store.i64(%rcx, $unnamed+24, _, 1, 0);
  store.i64(%r8, $unnamed+32, _, 1, 0);
  store.i64(%r9, $unnamed+40, _, 1, 0);
  store.f128(%xmm0, $unnamed+48, _, 1, 0);
  store.f128(%xmm1, $unnamed+64, _, 1, 0);
  store.f128(%xmm2, $unnamed+80, _, 1, 0);
  store.f128(%xmm3, $unnamed+96, _, 1, 0);
  store.f128(%xmm4, $unnamed+112, _, 1, 0);
  store.f128(%xmm5, $unnamed+128, _, 1, 0);
  store.f128(%xmm6, $unnamed+144, _, 1, 0);
  store.f128(%xmm7, $unnamed+160, _, 1, 0);
  store.i32(8:i32, $list, _, 1, 0);
  store.i32(48:i32, $list+4, _, 1, 0);
  %rax := $incoming;
  store.i64(%rax, $list+8, _, 1, 0);
  %rax := $unnamed;
  store.i64(%rax, $list+16, _, 1, 0);
  %rax := load.i64($list+8, _, 1, 0);
  %rcx := add.i64(%rax, 16);
  %rdx := load.i32($list, _, 1, 0);
  %rsi := cmp_set.i32.i32(%rdx, 40:i32) {leu};
  %r8 := load.i32($list+4, _, 1, 0);
  %r9 := cmp_set.i32.i32(%r8, 160:i32) {leu};
  %rsi := and.1.i32(%rsi, %r9);
  %r9 := load.i64($list+16, _, 1, 0);
  %r10 := add.i64(%r9, %rdx);
  %r11: i64 := add.i32(%rdx, 8:i32);
  %rdx := cmp_choose.i32.i32(%rdx, %r11, %rsi, 0:i32) {ne};
  store.i32(%rdx, $list, _, 1, 0);
  %r9 := add.i64(%r9, %r8);
  %rdx := add.i32(%r8, 16:i32);
  %r8 := cmp_choose.i32.i32(%r8, %rdx, %rsi, 0:i32) {ne};
  store.i32(%r8, $list+4, _, 1, 0);
  %rcx := cmp_choose.i64.i32(%rcx, %rax, %rsi, 0:i32) {ne};
  store.i64(%rcx, $list+8, _, 1, 0);
  %rcx := load.i64(%r10, _, 1, 0);
  store.i64(%rcx, $argument, _, 1, 0);
  %rcx := load.i64(%r9, _, 1, 0);
  store.i64(%rcx, $argument+8, _, 1, 0);
  %rcx := $argument;
  %rax := cmp_choose.i64.i32(%rax, %rcx, %rsi, 0:i32) {ne};
  %rax := load.i32(%rax, _, 1, 0);
  if cmp_branch.void.i32(%rdi, 0:i32) {ne} then
    fun b1 () =
      %rcx := load.i64($list+8, _, 1, 0);
      %rdx := add.i64(%rcx, 8);
      %rsi := load.i32($list, _, 1, 0);
      %r8 := add_load.i64(%rsi, $list+16, _, 1, 0);
      %r9 := add.i32(%rsi, 8:i32);
      %r9 := cmp_choose.i32.i32(%rsi, %r9, %rsi, 40:i32) {leu};
      store.i32(%r9, $list, _, 1, 0);
      %rdx := cmp_choose.i64.i32(%rdx, %rcx, %rsi, 40:i32) {leu};
      store.i64(%rdx, $list+8, _, 1, 0);
      %rcx := cmp_choose.i64.i32(%rcx, %r8, %rsi, 40:i32) {leu};
      %rax := add_load.i32(%rax, %rcx, _, 1, 0);
      %rdi := add.i32(%rdi, -1:i32);
      fun b2 () =
        b1 ()
      in
      if cmp_branch.void.i32(%rdi, 0:i32) {ne} then b2 ()
      else
        ret(%rax) {args (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)}
    in
    b1 ()
  else
    ret(%rax) {args (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)}

proc @add () {noinline, sig (i64 restrict, i64 restrict, i32)} =
  machine amd64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  var %rcx
  let %rdi, %rsi, %rdx = enter.i64() {results (rdi, rsi, rdx), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)} in
  if cmp_branch.void.i32(%rdx, 0:i32) {gts} then
    %rax := movzx.i64.i32(%rdx);
    fun b1 () =
      %rcx := movzx.i64.i32(%rcx);
      fun b2 () remainder =
        %rdx := load.i32(%rsi, %rcx, 4, 0) {class 3};
        add_update.i32(%rdx, %rdi, %rcx, 4, 0);
        %rcx := add.i64(%rcx, 1);
        fun b3 () =
          b2 ()
        in
        if cmp_branch.void.i64(%rcx, %rax) {lts} then b3 ()
        else
          ret() {clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)}
      in
      b2 ()
    in
    if cmp_branch.void.i32(%rdx, 8:i32) {geu} then
      %rcx := and.1.i64(%rax, -8);
      %rdx := 0;
      fun b4 () =
        %xmm0: i64x2 := load.i32x4(%rsi, %rdx, 4, 0) {class 3};
        %xmm1: i64x2 := load.i32x4(%rsi, %rdx, 4, 16) {class 3};
        %xmm2: i64x2 := load.i32x4(%rdi, %rdx, 4, 0) {class 3};
        %xmm3: i64x2 := load.i32x4(%rdi, %rdx, 4, 16) {class 3};
        %xmm2 := padd.i32x4(%xmm2, %xmm0);
        %xmm3 := padd.i32x4(%xmm3, %xmm1);
        store.i32x4(%xmm2, %rdi, %rdx, 4, 0) {class 3};
        store.i32x4(%xmm3, %rdi, %rdx, 4, 16) {class 3};
        %rdx := add.i64(%rdx, 8);
        fun b5 () =
          b4 ()
        in
        if cmp_branch.void.i64(%rdx, %rcx) {ne} then b5 ()
        else
          fun b6 () =
            b1 ()
          in
          if cmp_branch.void.i64(%rcx, %rax) {ne} then b6 ()
          else
            ret() {clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)}
      in
      b4 ()
    else
      %rcx := copy.i32(0);
      b1 ()
  else
    ret() {clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)}

proc @leave () {local, noinline, sig (i32)} =
  machine amd64
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  %rdi: i64 := enter.i32() {results (rdi), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  %rsi := %rdi;
  %rdi := @back;
  call.1(@longjmp, %rdi, %rsi) {args (_, rdi, rsi), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  unreachable

proc @recover () -> i32 {local, noinline} =
  machine amd64
  slot $steps {size 4, align 4}
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  enter() {clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  store.i32(0:i32, $steps, _, 1, 0) {volatile, class 3};
  %rdi := @back;
  %rax: i64 := call.1.i32(@setjmp, %rdi) {args (_, rdi), results (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  fun case.1 () =
    %rax := load.i32($steps, _, 1, 0) {volatile, class 3};
    %rax := add.i32(%rax, 1:i32);
    store.i32(%rax, $steps, _, 1, 0) {volatile, class 3};
    %rdi := load.i32(_, _, 1, @seven) {volatile, class 3};
    call.1(@leave, %rdi) {args (_, rdi), clobbers (rdi, st0..st5)};
    case.2 ()
  and case.2 () =
    %rax := load.i32($steps, _, 1, 0) {volatile, class 3};
    %rax := add.i32(%rax, 10:i32);
    ret(%rax) {args (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)}
  in
  if cmp_branch.void.i32(%rax, 0:i32) {eq} then case.1 ()
  else
    %rax := add.i32(%rax, -5:i32);
    fun b1 () =
      case.2 ()
    in
    if cmp_branch.void.i32(%rax, 3:i32) {leu} then b1 ()
    else
      fun default () =
        trap
      in
      default ()

proc @arrays () {local, sig (i32)} =
  machine amd64_fp
  slot $incoming {size 0, align 16}
  slot $outgoing {size 0, align 16}
  %rdi: i64 := enter.i32() {results (rdi), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  %rbx := %rdi;
  %r12 := movsx.i64.i32(%rbx);
  %r13 := shl.i64(%r12, 2:i32);
  %rdi := %r13;
  %rax := call.1.i64(@malloc, %rdi) {args (_, rdi), results (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  %rcx := getreg.i64(4:i32);
  %rsi := alloca.i64(%r13);
  fun loop () =
    fun b1 () =
      done ()
    and done () =
      %rdi := %rax;
      %rdx := %rbx;
      call.1(@add, %rdi, %rsi, %rdx) {args (_, rdi, rsi, rdx), clobbers (rdx, rsi, rdi, st0..st5)};
      %rsi := load.i32(%rax, %r12, 4, -4) {class 3};
      %rdi := @.str.39;
      %rax := copy.i32(0);
      %rax := call.1.i32(@printf, %rdi, %rsi, %rax) {args (_, rdi, rsi, rax), results (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
      ret() {clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)}
    in
    if cmp_branch.void.i32(%rbx, 0:i32) {gts} then
      fun b2 () =
        %rcx := movsx.i64.i32(%rcx);
        fun b3 () remainder =
          %rdx := shl.i32(%rcx, 1:i32);
          store.i32(%rdx, %rsi, %rcx, 4, 0) {class 3};
          store.i32(%rdx, %rax, %rcx, 4, 0) {class 3};
          %rcx := add.i64(%rcx, 1);
          fun b4 () =
            b3 ()
          and b5 () =
            done ()
          in
          if cmp_branch.void.i64(%rcx, %r12) {lts} then b4 ()
          else b5 ()
        in
        b3 ()
      in
      if cmp_branch.void.i32(%rbx, 8:i32) {geu} then
        %rcx := and.1.i64(%r12, -8);
        %rdx := copy.i32(0);
        %rdi := copy.i32(2);
        %r8: i64 := copy.i32(4);
        %xmm0 := movd_in.i64x2.i32(%rdx);
        %xmm1 := movd_in.i64x2.i32(%rdi);
        %xmm0 := punpckl.i32x4(%xmm0, %xmm1);
        %xmm1 := movd_in.i64x2.i32(%r8);
        %rdx := copy.i32(6);
        %xmm2 := movd_in.i64x2.i32(%rdx);
        %xmm1 := punpckl.i32x4(%xmm1, %xmm2);
        %xmm0 := punpckl.i64x2(%xmm0, %xmm1);
        %xmm0 := retype.i32x4(%xmm0);
        %xmm0 := padd.i32x4(%xmm0, 0:i32x4);
        %xmm1 := copy.i32x4(8);
        %xmm2 := copy.i32x4(16);
        %rdx := 0;
        fun b6 () =
          %xmm3: i64x2 := padd.i32x4(%xmm0, %xmm1);
          store.i32x4(%xmm0, %rsi, %rdx, 4, 0) {class 3};
          store.i32x4(%xmm3, %rsi, %rdx, 4, 16) {class 3};
          store.i32x4(%xmm0, %rax, %rdx, 4, 0) {class 3};
          store.i32x4(%xmm3, %rax, %rdx, 4, 16) {class 3};
          %xmm0 := padd.i32x4(%xmm0, %xmm2);
          %rdx := add.i64(%rdx, 8);
          fun b7 () =
            b6 ()
          in
          if cmp_branch.void.i64(%rdx, %rcx) {ne} then b7 ()
          else
            fun b8 () =
              b2 ()
            and b9 () =
              done ()
            in
            if cmp_branch.void.i64(%rcx, %r12) {ne} then b8 ()
            else b9 ()
        in
        b6 ()
      else
        %rcx := copy.i32(0);
        b2 ()
    else b1 ()
  in
  if cmp_branch.void.i64(%rax, 0) {ne} then loop ()
  else unlikely
    call.1(@abort) {args (_), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
    unreachable

proc @main () -> i32 =
  machine amd64
  slot $tmp {size 40, align 8}
  slot $tmp.1 {size 1, align 1}
  slot $tmp.2 {size 16, align 8}
  slot $tmp.3 {size 16, align 8}
  slot $tmp.4 {size 16, align 8}
  slot $p {size 16, align 8}
  slot $incoming {size 0, align 16}
  slot $outgoing {size 40, align 16}
  enter() {clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  call.1(@fill) {args (_), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  %rbx: i64 := load.i32(_, _, 1, @kept) {class 3};
  %rax := @absent;
  %rcx := 0;
  %rbp: i64 := cmp_set.i32.i64(%rcx, %rax) {eq};
  %rax := call.1.i32(@replaced) {args (_), results (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  %rdx: i64 := load.i32(_, _, 1, @version) {class 3};
  %rsi: i64 := load.i32(_, _, 1, @table+12) {class 3};
  %rdi := @.str.41;
  %rcx := %rax;
  %rax := copy.i32(0);
  %r8 := %rbp;
  %r9 := %rbx;
  %rax := call.1.i32(@printf, %rdi, %rsi, %rdx, %rcx, %r8, %r9, %rax) {args (_, rdi, rsi, rdx, rcx, r8, r9, rax), results (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  %rax := threadaddr.i64(@borrowed);
  %rcx := load.i32(%rax, _, 1, 0) {class 3};
  %rax := threadaddr.i64(@own_zero);
  %rdx := load.i32(%rax, _, 1, 0) {class 3};
  %rax := threadaddr.i64(@own);
  %rsi := load.i32(%rax, _, 1, 0) {class 3};
  %rsi := add.i32(%rsi, 1:i32);
  store.i32(%rsi, %rax, _, 1, 0) {class 3};
  %rdi := @.str.42;
  %rax := copy.i32(0);
  %rax := call.1.i32(@printf, %rdi, %rsi, %rdx, %rcx, %rax) {args (_, rdi, rsi, rdx, rcx, rax), results (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  %rax := load.i32(_, _, 1, @seven) {volatile, class 3};
  %rax := and.1.i32(%rax, 8:i32);
  %rdi := load.i64(_, %rax, 8, @words) {class 4};
  %rax := call.1.i64(@strlen, %rdi) {args (_, rdi), results (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  %rcx := load.i32(_, _, 1, @seven) {volatile, class 3};
  %rcx := and.1.i32(%rcx, 1:i32);
  %rdx := load.i64(_, %rcx, 8, @words) {class 4};
  %rsi := @__stop_entries;
  %rcx := @__start_entries;
  %rsi := sub.i64(%rsi, %rcx);
  %rsi := sar.i64(%rsi, 2:i32);
  %rdi := @.str.43;
  %rcx := %rax;
  %rax := copy.i32(0);
  %rax := call.1.i32(@printf, %rdi, %rsi, %rdx, %rcx, %rax) {args (_, rdi, rsi, rdx, rcx, rax), results (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  store.i64(1, $tmp, _, 1, 0);
  store.i64(2, $tmp+8, _, 1, 0);
  store.i64(3, $tmp+16, _, 1, 0);
  store.i64(4, $tmp+24, _, 1, 0);
  store.i64(5, $tmp+32, _, 1, 0);
  %rdi := load.i32(_, _, 1, @seven) {volatile, class 3};
  %rax := load.i64($tmp, _, 1, 0);
  %rcx := load.i64($tmp+8, _, 1, 0);
  store.i64(%rax, $outgoing, _, 1, 0);
  store.i64(%rcx, $outgoing+8, _, 1, 0);
  %rax := load.i64($tmp+16, _, 1, 0);
  %rcx := load.i64($tmp+24, _, 1, 0);
  store.i64(%rax, $outgoing+16, _, 1, 0);
  store.i64(%rcx, $outgoing+24, _, 1, 0);
  %rax := load.i64($tmp+32, _, 1, 0);
  store.i64(%rax, $outgoing+32, _, 1, 0);
  %xmm0: f64 := 2.5;
  %rsi := copy.i8(0);
  %xmm1: f64 := 4.0;
  %xmm2: f64 := 0.0;
  let %rax, %xmm0 = call.1.i64(@swap, %rdi, %xmm0, %rsi, %xmm1, %xmm2) {args (_, rdi, xmm0, rsi, xmm1, xmm2), results (rax, xmm0), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)} in
  store.i64(%rax, $p, _, 1, 0);
  store.f64(%xmm0, $p+8, _, 1, 0);
  %rax := call.1.i32(@recover) {args (_), results (rax), clobbers (rax, st0..st5)};
  %rbx := %rax;
  %rax := load.i32(_, _, 1, @seven) {volatile, class 3};
  %rcx := lea.i32(%rax, %rax, 2, 0);
  %rsi := load.i64($p, _, 1, 0);
  %xmm0 := load.f64($p+8, _, 1, 0);
  %rdi := copy.i32(2);
  %rdx := copy.i32(20);
  %rax := copy.i32(1);
  %rax := call.1.i32(@total, %rdi, %rsi, %xmm0, %rdx, %rcx, %rax) {args (_, rdi, rsi, xmm0, rdx, rcx, rax), results (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  %xmm0 := load.f64($p+8, _, 1, 0) {class 7, field 8 of 16};
  %rsi := load.i32($p, _, 1, 0) {class 3, field 0 of 16};
  %rdi := @.str.44;
  %rdx := %rax;
  %rax := copy.i32(1);
  %rcx := %rbx;
  %rax := call.1.i32(@printf, %rdi, %rsi, %xmm0, %rdx, %rcx, %rax) {args (_, rdi, rsi, xmm0, rdx, rcx, rax), results (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  %rax := load.i32(_, _, 1, @seven) {volatile, class 3};
  %rcx := xadd.i32(%rax, _, _, 1, @counter);
  %rax := copy.i32(4);
  %rcx := %rax;
  %rax := copy.i32(3);
  %rax := cmpxchg.i32(%rax, %rcx, _, _, 1, @kept) {args (rax), results (rax), clobbers (rax)};
  mfence();
  %st0 := load.f80(_, _, 1, @.const.0) {class 8};
  %rax := load.i32(_, _, 1, @seven) {volatile, class 3};
  %st1 := fconvert.f80.i32(%rax);
  %st0 := fmul.f80.f80(%st0, %st1);
  [0]: i64x2 := copy(%st0);
  %rax := load.i32(_, _, 1, @seven) {volatile, class 3};
  %xmm0 := cvtsi2f.f64.i32(%rax);
  %xmm0 := call.1.f64(@sin, %xmm0) {args (_, xmm0), results (xmm0), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  %rdx := load.i32(_, _, 1, @kept) {class 3};
  %rsi := atomicload.i32(_, _, 1, @counter);
  %st0 := copy.f80([0]);
  store.f80(%st0, $outgoing, _, 1, 0);
  %rdi := @.str.45;
  %rax := copy.i32(1);
  %rax := call.1.i32(@printf, %rdi, %rsi, %rdx, %xmm0, %rax) {args (_, rdi, rsi, rdx, xmm0, rax), results (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)};
  %rax := load.i32(_, _, 1, @seven) {volatile, class 3};
  %rdi := lea.i32(%rax, %rax, 2, 0);
  call.1(@arrays, %rdi) {args (_, rdi), clobbers (rdi, st0..st5)};
  %rax := copy.i32(0);
  ret(%rax) {args (rax), clobbers (rax..rdx, rsi..r11, xmm0..xmm14, st0..st5)}

alias @total = @sum
declare @printf {leaf}
declare @longjmp {noreturn}
declare @setjmp {returnstwice}
declare @malloc {allocates, leaf}
declare @abort {noreturn, cold}
declare @fill
declare @absent {weak}
declare @borrowed {threadlocal}
declare @strlen {nowrites, leaf}
declare @__stop_entries
declare @__start_entries
declare @swap
data @.const.0 {local, readonly, size 16, align 16} = "\x00\x00\x00\x00\x00\x00\x00\xa0\xff?"
declare @sin {nomemory, leaf}
declare @memcpy
declare @memset
constructor @first 200
constructor @second 65535
destructor @last 65535
