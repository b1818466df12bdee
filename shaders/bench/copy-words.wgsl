// The copy for the simd back end, whose vectors run across invocations.
@group(0) @binding(0) var<storage, read> original: array<f32>;
@group(0) @binding(1) var<storage, read_write> copy: array<f32>;

fn copyWord(index: u32) {
  copy[index] = original[index];
}
