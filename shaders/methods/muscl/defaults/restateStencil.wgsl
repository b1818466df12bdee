// An equation's chance to restate the values round a cell before they are reconstructed. Neighbours
// beyond the boundary come in as zeros, and are replaced by ghosts of the new centre afterwards.
fn restateStencil(cell: u32, stored: Neighbourhood) -> Neighbourhood {
  return stored;
}
