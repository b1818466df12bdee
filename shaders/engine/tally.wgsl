// Takes a tally on the device: the state of a few elements, and the sums of the ledgers' accounts. It is compiled with
// the method's shaders, and with `takeEntry` and `watchedWord` for its fields. src/engine/gpu/recorder.ts has the layouts.

struct Mark {
  isDue: u32,
  copy: u32,     // of the staged fields
  row: u32,      // of the log
  empties: u32,  // whether the ledgers then start again from zero
}

@group(1) @binding(0) var<uniform> mark: Mark;
@group(1) @binding(1) var<storage, read> tallyPlan: array<u32>;
@group(1) @binding(2) var<storage, read_write> tallyLog: array<f32>;

alias LedgerEntry = array<f32, LEDGER_WIDTH>;

// Adds two sums, each given as its two words and the sum of its terms' sizes.
fn joinSums(a: vec3f, b: vec3f) -> vec3f {
  return vec3f(twoSum(a.xy, b.xy), a.z + b.z);
}

fn logSum(at: u32, sum: vec3f) {
  tallyLog[at] = sum.x;
  tallyLog[at + 1u] = sum.y;
  tallyLog[at + 2u] = sum.z;
}

fn sumPart(part: u32) {
  let ledger = tallyPlan[4u * part];
  let end = tallyPlan[4u * part + 2u];
  var sums: array<vec3f, LEDGER_WIDTH>;
  for (var element = tallyPlan[4u * part + 1u]; element < end; element += tallyPlan[4u * part + 3u]) {
    let entry = takeEntry(ledger, element);
    for (var i = 0u; i < LEDGER_WIDTH; i++) {
      sums[i] = joinSums(sums[i], vec3f(entry[i], 0.0, abs(entry[i])));
    }
  }
  for (var i = 0u; i < LEDGER_WIDTH; i++) {
    logSum(3u * (part * LEDGER_WIDTH + i), sums[i]);
  }
}

// One invocation for each component of each account.
fn sumAccount(index: u32) {
  let account = index / LEDGER_WIDTH;
  var sum = vec3f();
  for (var part = tallyPlan[ACCOUNT_PARTS + account]; part < tallyPlan[ACCOUNT_PARTS + account + 1u]; part++) {
    let at = 3u * (part * LEDGER_WIDTH + index % LEDGER_WIDTH);
    sum = joinSums(sum, vec3f(tallyLog[at], tallyLog[at + 1u], tallyLog[at + 2u]));
  }
  logSum(FIRST_ROW + mark.row * ROW_WORDS + WATCHED_WORDS + 3u * index, sum);
}

fn logWatched(word: u32) {
  tallyLog[FIRST_ROW + mark.row * ROW_WORDS + word] = watchedWord(word);
}
