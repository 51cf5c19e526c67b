// Times three.js's frames of a glTF model in a headless Chromium, with the camera options of
// `scoria bench`, and prints the device and the median as that does. page.mjs does the drawing.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { json } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

/** @typedef {import('./page.mjs').Job} Job */
/** @typedef {import('./page.mjs').Result} Result */

const PATIENCE_MS = 600_000;
const OPTIONS = ['chromium', 'angle', 'three', 'output', 'frames', 'size', 'environment',
    'camera-target', 'camera-orbit', 'fov'];

/** @returns {Record<string, string>} The options, all of which are needed, and the `model`. */
function readArguments() {
    const { values, positionals } = parseArgs({
        options: Object.fromEntries(OPTIONS.map((name) => [name, { type: 'string' }])),
        allowPositionals: true,
    });
    if (positionals.length !== 1 || OPTIONS.some((name) => !values[name]))
        throw new Error(`it needs a model, and --${OPTIONS.join(', --')}`);
    return { .../** @type {Record<string, string>} */ (values), model: positionals[0] };
}

/**
 * @param {Record<string, string>} options
 * @returns {string} The page, which posts its result or its failure.
 */
function makePage(options) {
    /** @type {Job} */
    const job = {
        model: `model/${encodeURIComponent(basename(options.model))}`,
        environment: `environment/${encodeURIComponent(basename(options.environment))}`,
        size: options.size.split('x').map(Number),
        target: options['camera-target'].split(',').map(Number),
        orbit: options['camera-orbit'].split(',').map(Number),
        fov: Number(options.fov),
        frames: Number(options.frames),
    };
    return `<!doctype html>
        <script type="importmap">{"imports": {"three": "./three/build/three.module.js",
            "three/addons/": "./three/examples/jsm/"}}</script>
        <script type="module">
            import('./own/page.mjs')
                .then((page) => page.timeFrames(${JSON.stringify(job)}))
                .catch((error) => ({ failure: String(error) }))
                .then((result) => fetch('.', { method: 'POST', body: JSON.stringify(result) }));
        </script>`;
}

/**
 * Serves the page and its folders under /SECRET/, which other users of the machine cannot guess,
 * and emits 'result' with what the page posts.
 * @param {Record<string, string>} options
 * @param {string} secret
 * @returns {import('node:http').Server}
 */
function serve(options, secret) {
    const folders = new Map([
        ['own', dirname(fileURLToPath(import.meta.url))],
        ['three', options.three],
        ['model', dirname(options.model)],
        ['environment', dirname(options.environment)],
    ]);
    const server = createServer(async (request, response) => {
        try {
            const [, key, name, ...parts] = decodeURIComponent(request.url ?? '').split('/');
            const folder = folders.get(name);
            if (key !== secret || parts.includes('..'))
                response.writeHead(403).end();
            else if (request.method === 'POST')
                server.emit('result', await json(request));
            else if (!folder)
                response.setHeader('Content-Type', 'text/html').end(makePage(options));
            else // only modules need their type
                response.setHeader('Content-Type', 'text/javascript')
                    .end(await readFile(join(folder, ...parts)));
        } catch {
            response.writeHead(404).end();
        }
    });
    return server.listen(0, '127.0.0.1');
}

/**
 * @param {string} angle The backend for WebGL: 'swiftshader' or 'vulkan'.
 * @param {string} profile An empty folder.
 * @returns {string[]}
 */
function chromiumFlags(angle, profile) {
    return [
        '--headless', '--no-first-run', `--user-data-dir=${profile}`, `--use-angle=${angle}`,
        '--disable-background-networking', '--disable-component-update', '--disable-sync',
        '--disable-quic', '--disable-gpu-watchdog',
        ...(angle === 'swiftshader' ? ['--enable-unsafe-swiftshader']
                                    : ['--enable-gpu', '--ignore-gpu-blocklist']),
        ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), // or it would not start
    ];
}

/**
 * @param {Record<string, string>} options
 * @returns {Promise<Result>}
 */
async function runPage(options) {
    const secret = randomUUID();
    const server = serve(options, secret);
    await once(server, 'listening');
    const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
    const profile = await mkdtemp(join(tmpdir(), 'scoria-bench-'));
    const browser = spawn(options.chromium,
        [...chromiumFlags(options.angle, profile), `http://127.0.0.1:${port}/${secret}/`],
        { stdio: 'ignore', timeout: PATIENCE_MS });
    const ended = once(browser, 'exit').then(() => [{ failure: 'Chromium gave no result' }]);
    try {
        const [result] = await Promise.race([once(server, 'result'), ended]);
        if ('failure' in result)
            throw new Error(result.failure);
        return result;
    } finally {
        browser.kill();
        await ended.catch(() => {});
        server.close();
        server.closeAllConnections();
        await rm(profile, { recursive: true, force: true, maxRetries: 5 });
    }
}

try {
    const options = readArguments();
    const { device, medianMs, png } = await runPage(options);
    await writeFile(options.output, png, 'base64');
    console.log(JSON.stringify({ device, median_frame_ms: medianMs }, null, 2));
} catch (error) {
    console.error(`three.js: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
}
