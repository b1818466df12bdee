import { USAGE } from '../../engine/gpu/connection.ts';
import type { GpuBackend } from '../../engine/gpu/gpu.ts';
import { gridFor, WORKGROUP_SIZE } from '../../engine/gpu/pipelines.ts';
import { type Field, peakFields } from '../../equations/equation.ts';
import { buffersUsedBy } from '../../methods/muscl/bindings.ts';
import { BUFFERS } from '../../methods/muscl/program.ts';
import { shader } from '../../shaders.ts';
import { bindInOrder, type GpuMesh } from './gpu-mesh.ts';

/** Queues the work of filling `shown`. For an error, `shown` must hold the exact solution. */
export type FieldPass = (isError: boolean) => void;

export async function compileField(
  backend: GpuBackend,
  field: Field,
  mesh: GpuMesh,
  shown: GPUBuffer,
): Promise<FieldPass> {
  const { connection, program, buffers } = backend;
  const { device } = connection;
  const plane = Math.max(0, peakFields(program.problem.model).indexOf(field));
  const text = [
    `fn fieldOf(v: Values) -> f32 { return ${field.wgsl}; }`,
    `const IS_GRADIENT = ${field.shown === 'gradient'};`,
    `const IS_PEAK = ${field.shown === 'peak'};`,
    `const PEAK_RECORD = ${plane}u * STRIDE;`,
    `const LATTICE_STEP = ${mesh.step.toExponential()};`,
    `const FIELD_WORKGROUP = ${WORKGROUP_SIZE}u;`,
  ].join('\n');
  const files = [
    ...program.files,
    shader('engine/monitor/gpu'),
    { name: '(field)', text },
    shader('view/field'),
  ];
  const module = await connection.compile(files);
  const pipeline = await device.createComputePipelineAsync({
    layout: 'auto',
    compute: { module, entryPoint: 'showField' },
  });
  const used = buffersUsedBy(files, 'showField');
  const showing = connection.buffer('showing', 2, USAGE.uniform);
  const groups = [
    [undefined, ...BUFFERS.map((name) => (used.includes(name) ? buffers[name] : undefined))],
    [showing, shown, mesh.points, mesh.corners],
  ].map((resources, index) => bindInOrder(device, pipeline.getBindGroupLayout(index), resources));

  return (isError) => {
    connection.upload(showing, 0, Uint32Array.of(backend.copy, Number(isError)));
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    for (const [index, group] of groups.entries()) pass.setBindGroup(index, group);
    pass.dispatchWorkgroups(...gridFor({ count: program.layout.cells }));
    pass.end();
    device.queue.submit([encoder.finish()]);
  };
}
