// Runs in the browser: draws a model as a plain three.js program would, and times its frames.
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { HDRLoader } from 'three/addons/loaders/HDRLoader.js';

/**
 * @typedef {object} Job
 * @property {string} model A URL, as is `environment`.
 * @property {string} environment
 * @property {number[]} size
 * @property {number[]} target
 * @property {number[]} orbit Theta and phi in degrees, and the radius.
 * @property {number} fov Vertical, in degrees.
 * @property {number} frames
 */

/**
 * @typedef {object} Result
 * @property {string} device
 * @property {number} medianMs
 * @property {string} png The last frame, in base 64.
 */

/**
 * @param {Job} job
 * @returns {Promise<THREE.Scene>}
 */
async function loadScene(job) {
    const [model, environment] = await Promise.all([
        new GLTFLoader().loadAsync(job.model),
        new HDRLoader().loadAsync(job.environment),
    ]);
    environment.mapping = THREE.EquirectangularReflectionMapping;
    return Object.assign(new THREE.Scene(), { environment }).add(model.scene);
}

/**
 * @param {Job} job
 * @returns {THREE.Camera}
 */
function placeCamera({ size, target, orbit, fov }) {
    const [theta, phi] = orbit.map((degrees) => degrees * Math.PI / 180);
    const radius = orbit[2];
    const middle = new THREE.Vector3().fromArray(target);
    const camera = new THREE.PerspectiveCamera(fov, size[0] / size[1], radius / 100, radius * 4);
    camera.position.setFromSpherical(new THREE.Spherical(radius, phi, theta)).add(middle);
    camera.lookAt(middle);
    return camera;
}

/**
 * @param {Job} job
 * @returns {Promise<Result>}
 */
export async function timeFrames(job) {
    const scene = await loadScene(job);
    const camera = placeCamera(job);
    const renderer = new THREE.WebGLRenderer({ antialias: true, alpha: true });
    renderer.toneMapping = THREE.NeutralToneMapping;
    renderer.setSize(job.size[0], job.size[1]);
    const gl = renderer.getContext();
    if (gl.getParameter(gl.SAMPLES) !== 4)
        throw new Error(`the canvas has ${gl.getParameter(gl.SAMPLES)} samples, and not 4`);

    const pixel = new Uint8Array(4);
    const timeFrame = () => {
        const start = performance.now();
        renderer.render(scene, camera);
        // Reading is the only way to wait until WebGL has drawn.
        gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
        return performance.now() - start;
    };
    timeFrame(); // it uploads and compiles
    const times = Float64Array.from({ length: job.frames }, timeFrame).sort();

    const names = gl.getExtension('WEBGL_debug_renderer_info');
    return {
        device: gl.getParameter(names ? names.UNMASKED_RENDERER_WEBGL : gl.RENDERER),
        medianMs: (times[(job.frames - 1) >> 1] + times[job.frames >> 1]) / 2,
        png: renderer.domElement.toDataURL('image/png').replace(/^.*,/, ''),
    };
}
