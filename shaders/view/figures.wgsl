// Reduces the solver's buffers to the page's figures. It is compiled together with the solver's shaders, and with
// `figuresOf`, which gives one cell's figures. Each is held in two words. Of the first MAXIMA the largest is kept, and
// the others are summed.

alias Figures = array<vec2f, FIGURES>;

// The copy of the staged fields that is current.
@group(1) @binding(0) var<uniform> measured: u32;
// PARTS records, and then the RESULTS that the host reads.
@group(1) @binding(1) var<storage, read_write> records: array<vec2f>;
// A plane for each field that has an exact solution.
@group(1) @binding(2) var<storage, read> exactValues: array<f32>;

fn joinFigures(figure: u32, a: vec2f, b: vec2f) -> vec2f {
  return select(twoSum(a, b), vec2f(max(a.x, b.x), 0.0), figure < MAXIMA);
}

fn measurePart(part: u32) {
  var figures = figuresOf(part);
  for (var cell = part + PARTS; cell < CELL_COUNT; cell += PARTS) {
    let next = figuresOf(cell);
    for (var figure = 0u; figure < FIGURES; figure++) {
      figures[figure] = joinFigures(figure, figures[figure], next[figure]);
    }
  }
  for (var figure = 0u; figure < FIGURES; figure++) {
    records[part * FIGURES + figure] = figures[figure];
  }
}

// One invocation for each figure of each result.
fn joinParts(index: u32) {
  var joined = records[index];
  for (var at = index + RESULTS * FIGURES; at < PARTS * FIGURES; at += RESULTS * FIGURES) {
    joined = joinFigures(index % FIGURES, joined, records[at]);
  }
  records[PARTS * FIGURES + index] = joined;
}
