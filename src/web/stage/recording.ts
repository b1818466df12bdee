import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_VERY_HIGH,
  WebMOutputFormat,
} from 'mediabunny';

/** A video of a canvas: MP4 where the browser can encode H.264, and otherwise WebM. */
export class Recording {
  private readonly output: Output<Mp4OutputFormat | WebMOutputFormat, BufferTarget>;
  private readonly source: CanvasSource;

  static async start(canvas: HTMLCanvasElement): Promise<Recording> {
    const codec = await getFirstEncodableVideoCodec(['avc', 'vp8', 'vp9'], {
      width: canvas.width,
      height: canvas.height,
    });
    if (!codec)
      throw new Error(
        'This browser cannot encode video. Open the page in Chrome, over HTTPS or on localhost.',
      );
    const format = codec === 'avc' ? new Mp4OutputFormat() : new WebMOutputFormat();
    const recording = new Recording(
      new Output({ format, target: new BufferTarget() }),
      new CanvasSource(canvas, { codec, bitrate: QUALITY_VERY_HIGH }),
    );
    await recording.output.start();
    return recording;
  }

  private constructor(output: Recording['output'], source: CanvasSource) {
    this.output = output;
    this.source = source;
    output.addVideoTrack(source);
  }

  /** Takes the canvas as it stands. Both times are in seconds. */
  add(at: number, duration: number): Promise<void> {
    return this.source.add(at, duration);
  }

  async finish(): Promise<{ content: Blob; extension: string }> {
    const { target, format } = this.output;
    await this.output.finalize();
    return { content: new Blob([target.buffer as ArrayBuffer]), extension: format.fileExtension };
  }
}
