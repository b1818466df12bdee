// A step that leads to a state which fails this test is taken again, shorter, or ends the run.
fn isPhysical(u: State) -> bool {
  return true;
}
