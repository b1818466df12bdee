// BiCGStab (van der Vorst 1992), preconditioned on the right, with two reductions an iteration.
// Each system's copy has its own name in place of `sys`. src/linear/krylov.ts lists what the system defines.

// The entries of sysScalars. RHO is the residual times the shadow, and SQUARE the residual times itself.
const sysRHO = 0u;
const sysALPHA = 1u;
const sysOMEGA = 2u;
const sysBETA = 3u;
const sysSQUARE = 4u;
const sysGOAL = 5u;
const sysSHADOW_SQUARE = 6u;
const sysRESTARTS = 7u;

fn sysStart(i: u32) {
  let right = sysRight(i);
  sysSolution[i] = sysVector();
  sysResidual[i] = right;
  sysShadow[i] = right;
  sysDirection[i] = right;
  sysTerms[i] = vec4f(sysDot(right, right), sysScaleSquared(i), 0.0, 0.0);
  sysOffer(i, right);
}

fn sysAim(only: u32) {
  sysScalars[sysRHO] = sysSums[0].x;
  sysScalars[sysSHADOW_SQUARE] = sysSums[0].x;
  sysScalars[sysGOAL] = max(sysGoal(sysSums[0].x, sysSums[0].y), 1e-34);
}

fn sysMultiplyDirection(i: u32) {
  let image = sysProduct(i);
  sysImage[i] = image;
  sysTerms[i] = vec4f(sysDot(sysShadow[i], image), sysDot(sysShadow[i], sysResidual[i]), 0.0, 0.0);
}

fn sysDescend(i: u32) {
  let alpha = ratio(sysSums[0].y, sysSums[0].x);
  let residual = sysResidual[i] - alpha * sysImage[i];
  sysSolution[i] += alpha * sysResult(i);
  sysResidual[i] = residual;
  sysOffer(i, residual);
  if (i == 0u) {
    sysScalars[sysALPHA] = alpha;
    sysScalars[sysRHO] = sysSums[0].y;
  }
}

fn sysMultiplyResidual(i: u32) {
  let product = sysProduct(i);
  let residual = sysResidual[i];
  sysLatest[i] = product;
  sysTerms[i] = vec4f(
    sysDot(product, residual), sysDot(product, product), sysDot(sysShadow[i], product), sysDot(residual, residual));
}

// The method breaks down if the residual turns at right angles to the shadow, so it then starts afresh.
fn sysWeigh(only: u32) {
  sysCount();
  let sums = sysSums[0];
  let omega = ratio(sums.x, sums.y);
  let square = max(sums.w - omega * sums.x, 1e-6 * sums.w);
  let restarts = abs(omega * sums.z) <= 1e-7 * sqrt(square) * sqrt(sysScalars[sysSHADOW_SQUARE]);
  sysScalars[sysOMEGA] = omega;
  sysScalars[sysBETA] = select(-sysScalars[sysALPHA] * ratio(sums.z, sysScalars[sysRHO]), 0.0, restarts);
  sysScalars[sysSQUARE] = square;
  sysScalars[sysRESTARTS] = f32(restarts);
  if (restarts) { sysScalars[sysSHADOW_SQUARE] = square; }
}

fn sysStabilise(i: u32) {
  let omega = sysScalars[sysOMEGA];
  let residual = sysResidual[i] - omega * sysLatest[i];
  let direction = residual + sysScalars[sysBETA] * (sysDirection[i] - omega * sysImage[i]);
  sysSolution[i] += omega * sysResult(i);
  sysResidual[i] = residual;
  sysDirection[i] = direction;
  if (sysScalars[sysRESTARTS] > 0.0) { sysShadow[i] = residual; }
  sysOffer(i, direction);
}

// What is not a number ends the loop, and is for the caller to find.
fn sysHasConverged() -> bool {
  return !(sysScalars[sysSQUARE] > sysScalars[sysGOAL]);
}
