import { createTube } from '../tube/tube.js';
import { chosenLook } from './look.js';
import { followSight } from './sight.js';

/**
 * Gives a housing the shape of its tube, and lights the canvas in it.
 * @param {HTMLElement} housing
 * @param {HTMLCanvasElement} canvas
 * @param {import('./link.js').Tube} constants
 * @param {HTMLElement} [scope] where the style sheet reads `--aspect`, if above the housing
 */
export function mountTube(housing, canvas, constants, scope = housing) {
  const { width, height, corner } = constants.face;
  housing.dataset.shape = constants.shape;
  scope.style.setProperty('--aspect', String(width / height));
  housing.style.setProperty('--rounding', String(corner / width));
  const tube = createTube(canvas, constants);
  tube.setLook(chosenLook());
  followSight(canvas, (inSight) => tube.setInSight(inSight));
  return tube;
}
