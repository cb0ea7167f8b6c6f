/* Draws the report's map of the field, at the time that the slider shows. field_view.c writes the
 * data, and field.html has the elements. Text from the run enters the page only as textContent. */
/* eslint-env browser */
'use strict';

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {Point & {id: number, label: ?string, role: string, died_us: ?number, cause: ?string,
 *     frames_sent: ?number, frames_received: ?number, held: number[], class: ?string,
 *     capacity: ?number}} Mote
 * @typedef {{node: number, down_us: number, up_us: ?number, cause: string}} Outage
 * @typedef {Point & {cause: string, at_us: number, ends_us: ?number, side: ?number,
 *     radius: ?number, nodes: number, items_lost: number}} Bomb a bomb, a fire or a jammer
 * @typedef {Point & {node: number, at_us: number, until_us: number, to_x: number,
 *     to_y: number}} Move
 * @typedef {Point & {width: number, height: number, now_us: number, in_bytes: number,
 *     capacity: number, steps: number, nodes: Mote[], bombs: Bomb[], moves: Move[],
 *     outages: Outage[], links: {a: number, b: number}[],
 *     walls: (Point & {to_x: number, to_y: number})[]}} Field
 */

const FAULT = '#d55e00';
const JAMMER = '#6a4fb3';
const DOWN = '#e69f00';
const MULE = '#b0508a';
const RAMP = [[240, 246, 252], [158, 202, 225], [49, 130, 189], [8, 48, 107]]; // as in page.css
const MARGIN = {left: 56, right: 20, top: 20, bottom: 44};
const PLAY_MS = 10000;

/** @param {string} id */
function element(id) {
    return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {Field} */
const field = JSON.parse(element('field-data').textContent || '');
const slider = /** @type {HTMLInputElement} */ (element('time'));
const canvas = /** @type {HTMLCanvasElement} */ (element('ground'));
const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
const unit = field.in_bytes ? 'bytes' : 'copies';
const motes = new Map(field.nodes.map(mote => [mote.id, mote]));

/** @type {Map<number, Move[]>} */
const routes = new Map(field.moves.map(move => [move.node, []]));
field.moves.forEach(move => (routes.get(move.node) || []).push(move));

/** @type {Map<number, Outage[]>} */
const outages = new Map(field.outages.map(outage => [outage.node, []]));
field.outages.forEach(outage => (outages.get(outage.node) || []).push(outage));

// If no memory ever gets half full, all would look empty. The colour scale then ends at the most
// that any sensor held, and not at the capacity.
const peak = field.nodes.reduce(
    (most, mote) => mote.role === 'sensor' ? Math.max(most, ...mote.held) : most, 1);
const fullScale = peak < field.capacity / 2 ? peak : Math.max(field.capacity, 1);

const capacitiesDiffer = field.nodes.some(
    mote => mote.role === 'sensor' && mote.capacity !== field.capacity);

const view = {left: 0, bottom: 0, right: 0, top: 0, scale: 1, dot: 4, width: 0, height: 0};
/** @type {?Point} */
let pointer = null;
let playTimer = 0;

/** @param {number} number */
function format(number) {
    return number.toLocaleString('en', {maximumFractionDigits: 2});
}

function nowUs() {
    return field.now_us * slider.valueAsNumber / field.steps;
}

/** @param {Mote} mote */
function isDead(mote) {
    return mote.died_us !== null && mote.died_us <= nowUs();
}

/** The outage that the node is in, if any.
 * @param {Mote} mote */
function outageOf(mote) {
    const now = nowUs();
    return isDead(mote) ? undefined : (outages.get(mote.id) || []).find(
        outage => outage.down_us <= now && (outage.up_us === null || now < outage.up_us));
}

/** @param {Mote} mote */
function isRunning(mote) {
    return !isDead(mote) && !outageOf(mote);
}

/** The corners of the node's path so far, in metres. The last is its current position.
 * @param {Mote} mote
 * @returns {Point[]} */
function trail(mote) {
    const now = nowUs();
    const points = [{x: mote.x, y: mote.y}];
    for (const move of (routes.get(mote.id) || []).filter(leg => leg.at_us <= now)) {
        const share = now >= move.until_us ? 1 : (now - move.at_us) / (move.until_us - move.at_us);
        points.push(move, {x: move.x + share * (move.to_x - move.x),
                           y: move.y + share * (move.to_y - move.y)});
    }
    return points;
}

/** @param {Mote} mote */
function position(mote) {
    return trail(mote).pop() || mote;
}

/** @param {Point} point */
function onScreen(point) {
    return {x: MARGIN.left + (point.x - view.left) * view.scale,
            y: MARGIN.top + (view.top - point.y) * view.scale};
}

/** Sizes the canvas and sets `view` so that the field and every node's path are visible. */
function fit() {
    const points = [field, {x: field.x + field.width, y: field.y + field.height}, ...field.nodes,
                    ...field.moves.map(move => ({x: move.to_x, y: move.to_y}))];
    view.left = points.reduce((least, point) => Math.min(least, point.x), Infinity);
    view.right = points.reduce((most, point) => Math.max(most, point.x), -Infinity);
    view.bottom = points.reduce((least, point) => Math.min(least, point.y), Infinity);
    view.top = points.reduce((most, point) => Math.max(most, point.y), -Infinity);
    const padding = Math.max(view.right - view.left, view.top - view.bottom, 1) / 50;
    view.left -= padding;
    view.right += padding;
    view.bottom -= padding;
    view.top += padding;

    const across = view.right - view.left;
    const up = view.top - view.bottom;
    const room = element('field').clientWidth - MARGIN.left - MARGIN.right;
    view.scale = Math.min(room / across, 500 / up);
    view.dot = Math.max(1.5, Math.min(
        11, 0.3 * view.scale * Math.sqrt(across * up / field.nodes.length)));
    view.width = across * view.scale + MARGIN.left + MARGIN.right;
    view.height = up * view.scale + MARGIN.top + MARGIN.bottom;
    canvas.style.width = `${view.width}px`;
    canvas.width = view.width * devicePixelRatio;
    canvas.height = view.height * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
}

/** @param {Point[]} points in pixels
 * @param {string} colour
 * @param {number} width */
function stroke(points, colour, width) {
    context.beginPath();
    points.forEach(point => context.lineTo(point.x, point.y));
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.stroke();
}

function drawAxes() {
    const low = onScreen({x: view.left, y: view.bottom});
    const high = onScreen({x: view.right, y: view.top});
    const power = 10 ** Math.floor(Math.log10(60 / view.scale));
    const tick = power * ([1, 2, 5].find(times => times * power * view.scale >= 60) || 10);
    stroke([{x: low.x, y: high.y}, low, {x: high.x, y: low.y}], '#888', 1);
    context.font = '12px system-ui, sans-serif';
    context.fillStyle = '#555';
    context.textAlign = 'center';
    context.fillText('x (m)', (low.x + high.x) / 2, low.y + 36);
    context.fillText('y (m)', low.x, high.y - 8);
    for (let i = Math.ceil(view.left / tick); i * tick <= view.right; i++)
        context.fillText(format(i * tick + 0), onScreen({x: i * tick, y: 0}).x, low.y + 17);
    context.textAlign = 'right';
    for (let i = Math.ceil(view.bottom / tick); i * tick <= view.top; i++)
        context.fillText(format(i * tick + 0), low.x - 7, onScreen({x: 0, y: i * tick}).y + 4);
}

/** Draws the links that existed at the start, between running nodes that never move. */
function drawLinks() {
    for (const link of field.links) {
        const ends = [link.a, link.b].flatMap(id => motes.get(id) || []);
        if (ends.every(mote => isRunning(mote) && !routes.has(mote.id)))
            stroke(ends.map(onScreen), '#e6e9ed', 1);
    }
}

/** @param {Bomb} bomb */
function drawBomb(bomb) {
    const until = bomb.ends_us === null ? bomb.at_us : bomb.ends_us;
    if (bomb.cause === 'jam' && nowUs() >= until && until < field.now_us)
        return;
    const grown = bomb.cause === 'fire' && nowUs() < until ?
        (nowUs() - bomb.at_us) / (until - bomb.at_us) : 1;
    const colour = bomb.cause === 'jam' ? JAMMER : FAULT;
    const centre = onScreen(bomb);
    const reach = grown * (bomb.side === null ? bomb.radius || 0 : bomb.side / 2) * view.scale;
    context.beginPath();
    if (bomb.side === null)
        context.arc(centre.x, centre.y, reach, 0, 2 * Math.PI);
    else
        context.rect(centre.x - reach, centre.y - reach, 2 * reach, 2 * reach);
    context.fillStyle = `${colour}1c`;
    context.fill();
    context.setLineDash([5, 4]);
    context.strokeStyle = colour;
    context.lineWidth = 1.2;
    context.stroke();
    context.setLineDash([]);
}

/** @param {number} share */
function shade(share) {
    const place = Math.min(share, 1) * (RAMP.length - 1);
    const from = Math.min(Math.floor(place), RAMP.length - 2);
    const mixed = RAMP[from].map((part, i) => part + (place - from) * (RAMP[from + 1][i] - part));
    return `rgb(${mixed.map(Math.round).join()})`;
}

/** @param {Mote} mote */
function drawMote(mote) {
    const {x, y} = onScreen(position(mote));
    const size = mote.role === 'sensor' ? view.dot : Math.max(view.dot, 7);
    if (isDead(mote)) {
        const arm = 0.65 * size;
        stroke([{x: x - arm, y: y - arm}, {x: x + arm, y: y + arm}], FAULT, size / 4 + 0.5);
        stroke([{x: x - arm, y: y + arm}, {x: x + arm, y: y - arm}], FAULT, size / 4 + 0.5);
        return;
    }
    context.beginPath();
    context.fillStyle = shade(
        mote.held[slider.valueAsNumber] / (capacitiesDiffer ? mote.capacity || 1 : fullScale));
    if (mote.role === 'sink') {
        context.rect(x - size, y - size, 2 * size, 2 * size);
        context.fillStyle = '#1c2530';
    } else if (mote.role === 'mule') {
        [[0, -1], [1, 0], [0, 1], [-1, 0], [0, -1]].forEach(
            ([dx, dy]) => context.lineTo(x + 1.2 * size * dx, y + 1.2 * size * dy));
        context.fillStyle = MULE;
    } else {
        context.arc(x, y, size, 0, 2 * Math.PI);
    }
    context.fill();
    context.strokeStyle = outageOf(mote) ? DOWN : '#5b7590';
    context.lineWidth = outageOf(mote) ? size / 3 + 0.8 : 0.6;
    context.stroke();
}

/** @param {Mote} mote */
function describe(mote) {
    const {x, y} = position(mote);
    const held = mote.held[slider.valueAsNumber];
    const lines = [`${mote.role} ${mote.id}${mote.label === null ? '' : ` (${mote.label})`}`,
                   `at (${format(x)}, ${format(y)}) m`];
    const outage = outageOf(mote);
    if (mote.class !== null)
        lines.push(`class ${mote.class}`);
    if (outage)
        lines.push(`down from ${format(outage.down_us / 1e6)} s${
            outage.up_us === null ? '' : ` to ${format(outage.up_us / 1e6)} s`}: ${outage.cause}`);
    if (!isDead(mote))
        lines.push(`holds ${format(held)}${
            mote.role === 'sensor' ? ` of ${format(mote.capacity || 0)}` : ''} ${unit}`);
    if (mote.died_us !== null)
        lines.push(`${isDead(mote) ? 'died' : 'dies'} at ${format(mote.died_us / 1e6)} s: ${
            mote.cause}`);
    if (mote.frames_sent !== null)
        lines.push(`in all, sent ${format(mote.frames_sent)} frames and received ${
            format(mote.frames_received || 0)}`);
    return lines.join('\n');
}

function showDetails() {
    const details = element('details');
    let nearest = view.dot + 8;
    details.hidden = true;
    for (const mote of pointer ? field.nodes : []) {
        const at = onScreen(position(mote));
        const distance = pointer ? Math.hypot(at.x - pointer.x, at.y - pointer.y) : Infinity;
        if (distance > nearest)
            continue;
        nearest = distance;
        details.hidden = false;
        details.textContent = describe(mote);
        const left = at.x > view.width / 2 ? at.x - 16 - details.offsetWidth : at.x + 16;
        details.style.left = `${Math.max(0, canvas.offsetLeft + left)}px`;
        details.style.top = `${at.y + 12}px`;
    }
}

function draw() {
    context.clearRect(0, 0, view.width, view.height);
    drawAxes();
    drawLinks();
    for (const wall of field.walls)
        stroke([wall, {x: wall.to_x, y: wall.to_y}].map(onScreen), '#5b6470', 3);
    field.bombs.filter(bomb => bomb.at_us <= nowUs()).forEach(drawBomb);
    for (const mote of field.nodes.filter(node => routes.has(node.id)))
        stroke(trail(mote).map(onScreen), mote.role === 'sensor' ? `${MULE}66` : `${MULE}aa`, 1.2);
    field.nodes.filter(mote => mote.role === 'sensor').forEach(drawMote);
    field.nodes.filter(mote => mote.role !== 'sensor').forEach(drawMote);
    showDetails();

    const living = field.nodes.filter(mote => !isDead(mote));
    const held = living.reduce((sum, mote) => sum + mote.held[slider.valueAsNumber], 0);
    const down = living.filter(outageOf).length;
    element('clock').textContent = `${format(nowUs() / 1e6)} s`;
    element('tally').textContent = `${format(living.length - down)} of ${
        format(field.nodes.length)} nodes alive${down ? ` and ${format(down)} down` : ''}, holding ${
        format(held)} ${unit}`;
}

function pause() {
    clearInterval(playTimer);
    playTimer = 0;
    element('play').textContent = 'Play';
}

function play() {
    if (slider.valueAsNumber === field.steps)
        slider.valueAsNumber = 0;
    element('play').textContent = 'Pause';
    playTimer = setInterval(() => {
        slider.stepUp();
        draw();
        if (slider.valueAsNumber === field.steps)
            pause();
    }, PLAY_MS / field.steps);
}

/** @param {PointerEvent} event */
function hover(event) {
    pointer = event.type === 'pointerleave' ? null : {x: event.offsetX, y: event.offsetY};
    showDetails();
}

slider.max = String(field.steps);
slider.value = slider.max;
element('scale').textContent = capacitiesDiffer ? 'full' :
    `${format(fullScale)} of ${format(field.capacity)} ${unit} held`;
element('key-dead').hidden = field.nodes.every(mote => mote.died_us === null);
element('key-down').hidden = outages.size === 0;
for (const cause of ['bomb', 'fire', 'jam'])
    element(`key-${cause}`).hidden = field.bombs.every(bomb => bomb.cause !== cause);
element('key-sink').hidden = field.nodes.every(mote => mote.role !== 'sink');
element('key-mule').hidden = field.nodes.every(mote => mote.role !== 'mule');
element('key-path').hidden = routes.size === 0;
element('play').addEventListener('click', () => playTimer ? pause() : play());
slider.addEventListener('input', () => {
    pause();
    draw();
});
canvas.addEventListener('pointermove', hover);
canvas.addEventListener('pointerdown', hover);
canvas.addEventListener('pointerleave', hover);
addEventListener('resize', () => {
    fit();
    draw();
});
fit();
draw();
