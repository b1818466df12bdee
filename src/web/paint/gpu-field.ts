import { Outline } from '../../engine/compiler/outline.ts';
import { USAGE } from '../../engine/gpu/connection.ts';
import type { GpuEngine } from '../../engine/gpu/gpu.ts';
import { compileGuest } from '../../engine/gpu/pipelines.ts';
import type { Field, Model } from '../../equations/equation.ts';
import { reportedWgsl } from '../../equations/records.ts';
import { shader } from '../../shaders.ts';
import type { GpuMesh } from './gpu-mesh.ts';

/** Queues the work of filling `shown`. For an error, `shown` must hold the exact solution. */
export type FieldPass = (isError: boolean) => void;

export async function compileField(
  engine: GpuEngine,
  model: Model,
  field: Field,
  mesh: GpuMesh,
  shown: GPUBuffer,
): Promise<FieldPass> {
  const { connection, program } = engine;
  const { device } = connection;
  const text = [
    `fn fieldOf(cell: u32, v: Values) -> f32 { return ${reportedWgsl(model, field, 'showing.copy')}; }`,
    `const IS_GRADIENT = ${field.shown === 'gradient'};`,
    `const LATTICE_STEP = ${mesh.step.toExponential()};`,
  ].join('\n');
  const files = [{ name: '(field)', text }, shader('view/field')];
  const uses = program.storageUsedBy('showField', new Outline([...program.files, ...files]));
  const launch = { entry: 'showField', count: program.extent.size, guard: 'true', uses };
  const showing = connection.buffer('showing', 2, USAGE.uniform);
  const [dispatch] = await compileGuest(engine, [launch], files, [
    ['uniform', showing],
    ['storage', shown],
    ['read-only-storage', mesh.points],
    ['read-only-storage', mesh.corners],
  ]);

  return (isError) => {
    connection.upload(showing, 0, Uint32Array.of(engine.copy, Number(isError)));
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    dispatch(pass, 0);
    pass.end();
    device.queue.submit([encoder.finish()]);
  };
}
