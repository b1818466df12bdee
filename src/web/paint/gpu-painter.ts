import { Connection, USAGE } from '../../engine/gpu/connection.ts';
import type { GpuEngine } from '../../engine/gpu/gpu.ts';
import type { Field, Model } from '../../equations/equation.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { colourTable } from '../../render/colour-maps.ts';
import { shader } from '../../shaders.ts';
import type { Look, Sight } from '../protocol.ts';
import { cellsInSight } from './blocks.ts';
import { compileField, type FieldPass } from './gpu-field.ts';
import { bindInOrder, GpuMesh } from './gpu-mesh.ts';
import {
  ABOVE,
  BELOW,
  type Colour,
  inkOn,
  type Layer,
  MESH_OPACITY,
  type Painter,
  SHORE,
  sameSight,
} from './painter.ts';

type Pipelines = Record<'locate' | 'colour' | 'contours', GPURenderPipeline>;

const OVER: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' };
const VIEW_WORDS = 28;
const LARGEST_F32 = 3.4e38;

/** Draws with shaders/view. With the `gpu` back end, values never leave the device. */
export class GpuPainter implements Painter {
  private readonly connection: Connection;
  private readonly pipelines: Pipelines;
  private readonly mesh: GpuMesh;
  private readonly inSight: ReturnType<typeof cellsInSight>;
  private readonly view: GPUBuffer;
  private readonly layers: Record<Layer, GPUBuffer>;
  private readonly colours: GPUBuffer;
  private readonly canvas = new OffscreenCanvas(1, 1);
  private readonly context = this.canvas.getContext('webgpu') as GPUCanvasContext;
  private readonly fieldPasses = {
    shown: new WeakMap<Field, FieldPass>(),
    beside: new WeakMap<Field, FieldPass>(),
  };
  /** The cell under each pixel. */
  private located?: { sight: Sight; cells: GPUTexture };

  static create(device: GPUDevice, mesh: Mesh, isShaded: boolean): Promise<GpuPainter> {
    const connection = new Connection(device);
    const format = navigator.gpu.getPreferredCanvasFormat();
    const sides = { name: '(mesh)', text: `const SIDES = ${mesh.sidesPerCell}u;` };
    const compile = async (
      name: keyof Pipelines,
      target: GPUColorTargetState,
    ): Promise<GPURenderPipeline> => {
      const module = await connection.compile([sides, shader('view/common'), shader(`view/${name}`)]);
      return device.createRenderPipelineAsync({
        layout: 'auto',
        vertex: { module },
        fragment: { module, targets: [target] },
      });
    };
    return connection.guarded(async () => {
      const [locate, colour, contours] = await Promise.all([
        compile('locate', { format: 'r32uint' }),
        compile('colour', { format }),
        compile('contours', { format, blend: { color: OVER, alpha: OVER } }),
      ]);
      const painter = new GpuPainter(connection, { locate, colour, contours }, mesh, isShaded);
      painter.context.configure({ device, format, alphaMode: 'premultiplied' });
      return painter;
    });
  }

  private constructor(connection: Connection, pipelines: Pipelines, mesh: Mesh, isShaded: boolean) {
    this.connection = connection;
    this.pipelines = pipelines;
    this.mesh = new GpuMesh(connection, mesh);
    this.inSight = cellsInSight(mesh);
    this.view = connection.buffer('view', VIEW_WORDS, USAGE.uniform);
    const layer = (name: Layer): GPUBuffer =>
      connection.buffer(name, name === 'shown' || isShaded ? mesh.cellCount : 1, USAGE.storage);
    this.layers = { shown: layer('shown'), beside: layer('beside'), ground: layer('ground') };
    this.colours = connection.buffer('colours', 256, USAGE.storage);
  }

  show(values: Float64Array, layer: Layer): void {
    this.connection.upload(this.layers[layer], 0, new Float32Array(values));
  }

  /** The pass that fills a layer with a field, straight from the solver's buffers. It is compiled once. */
  async passFor(
    engine: GpuEngine,
    model: Model,
    field: Field,
    layer: 'shown' | 'beside',
  ): Promise<FieldPass> {
    const passes = this.fieldPasses[layer];
    const pass =
      passes.get(field) ??
      (await this.connection.guarded(() =>
        compileField(engine, model, field, this.mesh, this.layers[layer]),
      ));
    passes.set(field, pass);
    return pass;
  }

  async read(cells: number[]): Promise<number[]> {
    const words = await this.connection.download(
      cells.map((firstWord) => ({ buffer: this.layers.shown, firstWord, words: 1 })),
    );
    return words.map(({ buffer, byteOffset }) => new Float32Array(buffer, byteOffset, 1)[0]);
  }

  paint(look: Look, wetDepth: number): Promise<ImageBitmap> {
    const { connection, pipelines, mesh, view } = this;
    const { shown, beside, ground } = this.layers;
    const { device } = connection;
    return connection.guarded(async () => {
      this.writeView(look, wetDepth);
      const encoder = device.createCommandEncoder();
      const cells = this.locate(encoder, look.sight);
      const pass = beginPass(encoder, this.context.getCurrentTexture());
      this.use(pass, pipelines.colour, [view, shown, cells.createView(), this.colours, beside, ground]);
      pass.draw(3);
      if (look.contours > 0) {
        this.use(pass, pipelines.contours, [view, shown, ...mesh.contourTables]);
        const { corners, cornersPerCell } = mesh.fan;
        pass.setIndexBuffer(corners, 'uint32');
        for (const [first, count] of this.inSight(look.sight))
          pass.drawIndexed(cornersPerCell * count, 1, cornersPerCell * first);
      }
      pass.end();
      device.queue.submit([encoder.finish()]);
      const picture = this.canvas.transferToImageBitmap();
      // Waiting keeps frames from piling up, and shows the page what one costs.
      await device.queue.onSubmittedWorkDone();
      return picture;
    });
  }

  private locate(encoder: GPUCommandEncoder, sight: Sight): GPUTexture {
    if (this.located && sameSight(this.located.sight, sight)) return this.located.cells;
    const { width, height } = sight;
    let cells = this.located?.cells;
    if (cells?.width !== width || cells.height !== height) {
      cells?.destroy();
      const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING;
      cells = this.connection.device.createTexture({ size: [width, height], format: 'r32uint', usage });
      Object.assign(this.canvas, { width, height });
    }
    const pass = beginPass(encoder, cells);
    const { corners, cornersPerCell } = this.mesh.pieces;
    this.use(pass, this.pipelines.locate, [this.view, undefined, this.mesh.points, corners]);
    for (const [first, count] of this.inSight(sight))
      pass.draw(cornersPerCell * count, 1, cornersPerCell * first);
    pass.end();
    this.located = { sight, cells };
    return cells;
  }

  private use(
    pass: GPURenderPassEncoder,
    pipeline: GPURenderPipeline,
    resources: Parameters<typeof bindInOrder>[2],
  ): void {
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindInOrder(this.connection.device, pipeline.getBindGroupLayout(0), resources));
  }

  /** Fills the `View` of shaders/view/common.wgsl. */
  private writeView(
    { sight, range, bounds = [-LARGEST_F32, LARGEST_F32], colourMap, mesh, contours, shading }: Look,
    wetDepth: number,
  ): void {
    const { scale, width, height, pixelRatio } = sight;
    const toClip = [width, height].map(
      (pixels, axis) => (2 * this.mesh.step * scale[axis] * pixelRatio) / pixels,
    );
    const rgb = (colour: Colour): number[] => colour.map((channel) => channel / 255);
    const rows = [
      [0, 0, ...toClip],
      [range[0], range[1] - range[0], ...bounds],
      [...rgb(inkOn(colourMap)), mesh ? MESH_OPACITY : 0],
      [...rgb(BELOW), contours],
      [...rgb(ABOVE), pixelRatio],
      [...rgb(SHORE), shading?.kind === 'terrain' ? wetDepth : -1],
      [shading?.kind === 'schlieren' ? 1 / shading.steepness : 0, 0, 0, 0],
    ];
    const words = new Uint32Array(Float32Array.from(rows.flat()).buffer);
    words.set(this.mesh.onLattice(sight.centre));
    this.connection.upload(this.view, 0, words);
    this.connection.upload(this.colours, 0, new Uint32Array(colourTable(colourMap).buffer));
  }
}

function beginPass(encoder: GPUCommandEncoder, target: GPUTexture): GPURenderPassEncoder {
  return encoder.beginRenderPass({
    colorAttachments: [{ view: target.createView(), loadOp: 'clear', storeOp: 'store' }],
  });
}
