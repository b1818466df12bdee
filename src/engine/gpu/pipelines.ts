import type { ShaderFile } from '../../shaders.ts';
import { Outline } from '../compiler/outline.ts';
import type { Program } from '../program.ts';
import type { Bindings, Launch } from './bindings.ts';
import type { Connection } from './connection.ts';
import { specialise } from './specialise.ts';

const COMPUTE_STAGE = 4;
const WORKGROUP_SIZE = 128;
/** The default of maxComputeWorkgroupsPerDimension. */
const MOST_WORKGROUPS = 65535;

/** Records one launch, with the `Stage` at the given byte of the stage buffer. */
export type Dispatch = (encoder: GPUComputePassEncoder, stageOffset: number) => void;

/** A program's memory on a device. */
export interface Resident {
  connection: Connection;
  program: Program;
  bindings: Bindings;
  buffers: GPUBuffer[];
  stages: GPUBuffer;
}

/** Large launches are laid out in rows of workgroups. */
function gridFor({ count }: Launch): [columns: number, rows: number] {
  const workgroups = Math.ceil(count / WORKGROUP_SIZE);
  const rows = Math.max(1, Math.ceil(workgroups / MOST_WORKGROUPS));
  return [Math.ceil(workgroups / rows), rows];
}

function entryPoint(launch: Launch, name: string): string {
  return `@compute @workgroup_size(${WORKGROUP_SIZE})
fn ${name}(@builtin(global_invocation_id) id: vec3u) {
  let index = id.y * ${gridFor(launch)[0] * WORKGROUP_SIZE}u + id.x;
  if (index < ${launch.count}u && ${launch.guard}) { ${launch.entry}(index); }
}`;
}

/** Compiles launches that read a program's memory, but come from other files and have buffers of their own in group 1. */
export async function compileGuest(
  resident: Resident,
  launches: Launch[],
  files: ShaderFile[],
  bound: [GPUBufferBindingType, GPUBuffer][],
): Promise<Dispatch[]> {
  const { device } = resident.connection;
  const layout = device.createBindGroupLayout({
    entries: bound.map(([type], binding) => ({ binding, visibility: COMPUTE_STAGE, buffer: { type } })),
  });
  const entries = bound.map(([, buffer], binding) => ({ binding, resource: { buffer } }));
  const group = device.createBindGroup({ layout, entries });
  const dispatches = await compileLaunches(resident, launches, { files, layout });
  return dispatches.map((dispatch) => (encoder, stageOffset) => {
    encoder.setBindGroup(1, group);
    dispatch(encoder, stageOffset);
  });
}

/** Compiles the launches, and binds to each only the buffers that it uses. */
export async function compileLaunches(
  { connection, program, bindings, buffers, stages }: Resident,
  launches: Launch[],
  guest?: { files: ShaderFile[]; layout: GPUBindGroupLayout },
): Promise<Dispatch[]> {
  const { device } = connection;
  const names = launches.map(({ entry }, index) => `${entry}Entry${index}`);
  const entries = {
    name: '(entry points)',
    text: launches.map((launch, i) => entryPoint(launch, names[i])).join('\n'),
  };
  const files = [...bindings.files, ...(guest?.files ?? [])];
  const known = { outline: new Outline(files), sizes: program.method.sizes, members: bindings.members };
  const module = await connection.compile([
    bindings.declarations,
    ...[...files, entries].map((file) => specialise(file, known)),
  ]);
  const compiling = launches.map(async (launch, index): Promise<Dispatch> => {
    if (launch.count === 0) return () => undefined;
    const used = bindings.buffersOf(launch.uses);
    const layout = device.createBindGroupLayout({
      entries: [
        { binding: 0, visibility: COMPUTE_STAGE, buffer: { type: 'uniform', hasDynamicOffset: true } },
        ...used.map((buffer): GPUBindGroupLayoutEntry => {
          const type = bindings.isReadOnly(buffer) ? 'read-only-storage' : 'storage';
          return { binding: buffer + 1, visibility: COMPUTE_STAGE, buffer: { type } };
        }),
      ],
    });
    const group = device.createBindGroup({
      layout,
      entries: [
        { binding: 0, resource: { buffer: stages, size: 4 * program.stageWords } },
        ...used.map((buffer) => ({ binding: buffer + 1, resource: { buffer: buffers[buffer] } })),
      ],
    });
    const pipeline = await device.createComputePipelineAsync({
      layout: device.createPipelineLayout({ bindGroupLayouts: guest ? [layout, guest.layout] : [layout] }),
      compute: { module, entryPoint: names[index] },
    });
    const [columns, rows] = gridFor(launch);
    return (encoder, stageOffset) => {
      encoder.setPipeline(pipeline);
      encoder.setBindGroup(0, group, [stageOffset]);
      encoder.dispatchWorkgroups(columns, rows);
    };
  });
  return Promise.all(compiling);
}
