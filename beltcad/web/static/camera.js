/** Between the layout's millimetres, with Y up, and the canvas's pixels. */

/** @import { Scene, XY } from "./types.js" */

const MARGIN_PX = 78;
export const ARROWS = new Map([
  ["ArrowLeft", [-1, 0]],
  ["ArrowRight", [1, 0]],
  ["ArrowUp", [0, 1]],
  ["ArrowDown", [0, -1]],
]);
export const ZOOM_KEYS = new Map([
  ["+", 1.4],
  ["=", 1.4],
  ["-", 1 / 1.4],
]);

/**
 * A trackpad sends many small turns, and a pinch as turns with Ctrl. A wheel's notch is some 100 pixels, or 3 lines.
 * @param {WheelEvent} event
 */
export function wheelFactor({ deltaY, deltaMode, ctrlKey }) {
  const pixels = deltaY * (deltaMode ? 33 : 1) * (ctrlKey ? 5 : 1);
  return Math.exp(-0.0015 * Math.max(-200, Math.min(200, pixels)));
}

export class Camera {
  /** @param {Element} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    /** @type {XY} */
    this.centre = [0, 0];
    /** Pixels to a millimetre. */
    this.scale = 1;
    this.width = 0;
    this.height = 0;
    /**
     * Points of what stands round the drive. Those that are near it are kept in view too.
     * @type {XY[]}
     */
    this.others = [];
  }

  measure() {
    ({ width: this.width, height: this.height } = this.canvas.getBoundingClientRect());
  }

  /**
   * @param {XY} at
   * @returns {XY}
   */
  toScreen([x, y]) {
    return [this.width / 2 + (x - this.centre[0]) * this.scale, this.height / 2 - (y - this.centre[1]) * this.scale];
  }

  /**
   * @param {MouseEvent} event
   * @returns {XY}
   */
  pointedAt({ clientX, clientY }) {
    const { left, top } = this.canvas.getBoundingClientRect();
    const [x, y] = [clientX - left - this.width / 2, clientY - top - this.height / 2];
    return [this.centre[0] + x / this.scale, this.centre[1] - y / this.scale];
  }

  /** For the server's paths, in which Y points down already. */
  get transform() {
    return `translate(${this.toScreen([0, 0])}) scale(${this.scale})`;
  }

  /**
   * @param {Scene[]} scenes
   * @param {boolean} [isWhole] with all that stands round the drive, however far
   */
  fitted(scenes, isWhole) {
    const discs = scenes.flatMap((scene) => [
      ...scene.wheels.map((wheel) => ({ at: wheel.at, radius: Math.max(wheel.radius_mm, ...wheel.steps_mm) })),
      ...scene.handles.map(({ at }) => ({ at, radius: 0 })),
    ]);
    const [xs, ys] = [0, 1].map((axis) => discs.flatMap(({ at, radius }) => [at[axis] - radius, at[axis] + radius]));
    const reach = isWhole ? Infinity : Math.max(...[xs, ys].map((own) => Math.max(...own) - Math.min(...own))) / 2;
    const [[left, right], [low, high]] = [xs, ys].map((own, axis) => {
      const [least, most, others] = [Math.min(...own), Math.max(...own), this.others.map((at) => at[axis])];
      return [Math.max(least - reach, Math.min(least, ...others)), Math.min(most + reach, Math.max(most, ...others))];
    });
    const scale = Math.min((this.width - 2 * MARGIN_PX) / (right - left), (this.height - 2 * MARGIN_PX) / (high - low));
    return {
      centre: /** @type {XY} */ ([(left + right) / 2, (low + high) / 2]),
      scale,
      size: [right - left, high - low],
    };
  }

  /**
   * @param {Scene[]} scenes
   * @param {boolean} [isWhole]
   */
  fit(scenes, isWhole) {
    const { centre, scale } = this.fitted(scenes, isWhole);
    if (scale > 0) Object.assign(this, { centre, scale });
  }

  /**
   * It moves only when it must, so that what was dropped stays where it was put.
   * @param {Scene[]} scenes
   */
  keepInView(scenes) {
    const { centre, scale, size } = this.fitted(scenes);
    const reach = [0, 1].map((axis) => 2 * Math.abs(centre[axis] - this.centre[axis]) + size[axis]);
    if (reach[0] * this.scale > this.width || reach[1] * this.scale > this.height || scale > 1.8 * this.scale)
      this.fit(scenes);
  }

  /**
   * @param {XY} about
   * @param {number} factor
   */
  zoom(about, factor) {
    if (this.scale * factor < 1e-4 || this.scale * factor > 1e3) return;
    this.scale *= factor;
    this.centre = [about[0] + (this.centre[0] - about[0]) / factor, about[1] + (this.centre[1] - about[1]) / factor];
  }

  /**
   * The first of 1, 2, 5, 10 and so on that is at least so many pixels long.
   * @param {number} pixels
   * @param {number} unitMm
   */
  roundLength(pixels, unitMm) {
    const least = pixels / this.scale / unitMm;
    const power = 10 ** Math.floor(Math.log10(least));
    return Number((power * ([1, 2, 5].find((step) => step * power >= least) ?? 10)).toPrecision(1));
  }
}
