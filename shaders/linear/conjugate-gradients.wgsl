// Preconditioned conjugate gradients with one reduction an iteration (Chronopoulos and Gear 1989).
// Each system's copy has its own name in place of `sys`. src/linear/krylov.ts lists what the system defines.

fn sysStart(i: u32) {
  let right = sysRight(i);
  sysSolution[i] = 0.0;
  sysResidual[i] = right;
  sysDirection[i] = 0.0;
  sysImage[i] = 0.0;
  sysOffer(i, right);
  if (i == 0u) { sysScalars[0] = vec4f(); }
}

fn sysMultiply(i: u32) {
  let product = sysProduct(i);
  sysLatest[i] = product;
  sysTerms[i] = vec4f(sysResult(i) * vec2f(sysResidual[i], product), sysResidual[i], 0.0);
}

// The scalars are α, β, r · z and the first r · z. That product is about the square of the error in the energy norm.
fn sysWeigh(only: u32) {
  sysCount();
  let before = sysScalars[0];
  let energy = sysSums[0].x;
  let beta = ratio(energy, before.z);
  let alpha = ratio(energy, sysSums[0].y - beta * ratio(energy, before.x));
  sysScalars[0] = vec4f(alpha, beta, energy, select(energy, before.w, before.w > 0.0));
}

// Rounding gives the residual of a singular system a sum, which no step could remove.
fn sysDescend(i: u32) {
  let alpha = sysScalars[0].x;
  let beta = sysScalars[0].y;
  let direction = sysResult(i) + beta * sysDirection[i];
  let image = sysLatest[i] + beta * sysImage[i];
  let residual = sysResidual[i] - alpha * image - sysNullShare(i) * sysSums[0].z;
  sysDirection[i] = direction;
  sysImage[i] = image;
  sysSolution[i] += alpha * direction;
  sysResidual[i] = residual;
  sysOffer(i, residual);
}

// It judges the error before the last descent. What is not a number ends the loop, and is for the caller to find.
fn sysHasConverged() -> bool {
  return !(sysScalars[0].z > max(sysGoal(sysScalars[0].w), 1e-34));
}
