fn withCoupling(cell: u32, own: Exchange) -> Exchange {
  return own;
}
