;; LZW where each pixel has one symbol. It gives the same codes as `codeEither` in lzw.ts.
;;
;; Memory starts with the hash table: 32,768 slots of `prefix << 20 | symbol << 12 | code`, or 0.
(module
  (memory (export "memory") 3)

  ;; Codes the symbols from address $pixel until $end, or until the codes written from $out have reached $stop.
  ;; $next is the next free code. Returns the new $pixel, $out and $next.
  (func (export "code")
    (param $pixel i32) (param $end i32) (param $out i32) (param $stop i32) (param $next i32) (result i32 i32 i32)
    (local $prefix i32) (local $symbol i32) (local $key i32) (local $slot i32) (local $entry i32)
    (local.set $stop (i32.sub (local.get $stop) (i32.const 2)))
    (local.set $prefix (i32.load8_u (local.get $pixel)))
    (block $done
      (loop $extend
        (local.set $pixel (i32.add (local.get $pixel) (i32.const 1)))
        (br_if $done (i32.ge_u (local.get $pixel) (local.get $end)))
        (local.set $symbol (i32.load8_u (local.get $pixel)))
        (local.set $key (i32.or (i32.shl (local.get $prefix) (i32.const 8)) (local.get $symbol)))
        (local.set $slot
          (i32.shl
            (i32.xor (local.get $prefix) (i32.shr_u (i32.mul (local.get $symbol) (i32.const 0x9e3779b1)) (i32.const 17)))
            (i32.const 2)))

        (block $missing
          (loop $probe
            (local.set $entry (i32.load (local.get $slot)))
            (br_if $missing (i32.eqz (local.get $entry)))
            (if (i32.eq (i32.shr_u (local.get $entry) (i32.const 12)) (local.get $key))
              (then
                (local.set $prefix (i32.and (local.get $entry) (i32.const 0xfff)))
                (br $extend)))
            (local.set $slot (i32.and (i32.add (local.get $slot) (i32.const 4)) (i32.const 0x1ffff)))
            (br $probe)))

        ;; The match ends here. Add it to the dictionary, write it, and start another.
        (if (i32.lt_u (local.get $next) (i32.const 4096))
          (then
            (i32.store (local.get $slot) (i32.or (i32.shl (local.get $key) (i32.const 12)) (local.get $next)))
            (local.set $next (i32.add (local.get $next) (i32.const 1)))))
        (br_if $done (i32.eq (local.get $out) (local.get $stop)))
        (i32.store16 (local.get $out) (local.get $prefix))
        (local.set $out (i32.add (local.get $out) (i32.const 2)))
        (local.set $prefix (local.get $symbol))
        (br $extend)))
    (i32.store16 (local.get $out) (local.get $prefix))
    (local.get $pixel)
    (i32.add (local.get $out) (i32.const 2))
    (local.get $next)))
