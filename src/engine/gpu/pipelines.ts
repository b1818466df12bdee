import { buffersUsedBy } from '../../methods/muscl/bindings.ts';
import { BUFFERS, type BufferName, type Pass, type Program } from '../../methods/muscl/program.ts';
import { shader } from '../../shaders.ts';
import type { Connection } from './connection.ts';
import { specialise } from './specialise.ts';

const COMPUTE_STAGE = 4;
export const WORKGROUP_SIZE = 128;
/** The default of maxComputeWorkgroupsPerDimension. */
const MOST_WORKGROUPS = 65535;

/** Records one pass, with the `Stage` at the given byte of the stage buffer. */
export type Dispatch = (encoder: GPUComputePassEncoder, stageOffset: number) => void;

/** Large passes are laid out in rows of workgroups. */
export function gridFor({ count }: Pick<Pass, 'count'>): [columns: number, rows: number] {
  const workgroups = Math.ceil(count / WORKGROUP_SIZE);
  const rows = Math.max(1, Math.ceil(workgroups / MOST_WORKGROUPS));
  return [Math.ceil(workgroups / rows), rows];
}

function entryPoint(pass: Pass): string {
  // Only the update must not run after a failure: the other passes write nothing that is kept.
  const wanted = pass.kernel === 'updateCell' ? 'isWanted()' : 'stage.number != 0u';
  return `@compute @workgroup_size(${WORKGROUP_SIZE})
fn ${pass.kernel}Entry(@builtin(global_invocation_id) id: vec3u) {
  let index = id.y * ${gridFor(pass)[0] * WORKGROUP_SIZE}u + id.x;
  if (index < ${pass.count}u && ${wanted}) { ${pass.kernel}(index); }
}`;
}

/** Compiles the passes, and binds to each only the buffers that it uses, to stay within eight. */
export async function compilePasses(
  connection: Connection,
  program: Program,
  passes: Pass[],
  buffers: Record<BufferName | 'stages', GPUBuffer>,
): Promise<Dispatch[]> {
  const { device } = connection;
  const entries = { name: '(entry points)', text: passes.map(entryPoint).join('\n') };
  const files = [...program.files, shader('engine/monitor/gpu'), entries];
  const module = await connection.compile(files.map((file) => specialise(file, program)));
  const compiling = passes.map(async (pass): Promise<Dispatch> => {
    if (pass.count === 0) return () => undefined;
    const entry = `${pass.kernel}Entry`;
    const used = buffersUsedBy(files, entry).map((name) => ({ name, binding: BUFFERS.indexOf(name) + 1 }));
    const groupLayout = device.createBindGroupLayout({
      entries: [
        { binding: 0, visibility: COMPUTE_STAGE, buffer: { type: 'uniform', hasDynamicOffset: true } },
        ...used.map(({ name, binding }): GPUBindGroupLayoutEntry => {
          const type = program.buffers[name].fill ? 'read-only-storage' : 'storage';
          return { binding, visibility: COMPUTE_STAGE, buffer: { type } };
        }),
      ],
    });
    const group = device.createBindGroup({
      layout: groupLayout,
      entries: [
        { binding: 0, resource: { buffer: buffers.stages, size: 4 * program.stageWords } },
        ...used.map(({ name, binding }) => ({ binding, resource: { buffer: buffers[name] } })),
      ],
    });
    const pipeline = await device.createComputePipelineAsync({
      layout: device.createPipelineLayout({ bindGroupLayouts: [groupLayout] }),
      compute: { module, entryPoint: entry },
    });
    const [columns, rows] = gridFor(pass);
    return (encoder, stageOffset) => {
      encoder.setPipeline(pipeline);
      encoder.setBindGroup(0, group, [stageOffset]);
      encoder.dispatchWorkgroups(columns, rows);
    };
  });
  return Promise.all(compiling);
}
