/* Opens reports in headless Chromium and uses them as a person would. It fails on any console error
 * and on any request for something that is not in the file.
 *
 * usage: node browser.js [--pictures] REPORT.html...
 * --pictures leaves REPORT.png, of the whole page, and REPORT-top.png, of all above the figures.
 * It speaks the DevTools protocol over a pipe, so it needs no package and opens no port. */
/* eslint-env node */
'use strict';

const assert = require('assert');
const childProcess = require('child_process');
const fs = require('fs');
const os = require('os');
const path = require('path');
const url = require('url');

const WIDTH = 1200;
const PATIENCE_MS = 300000;

class Browser {
    constructor() {
        this.profile = fs.mkdtempSync(path.join(os.tmpdir(), 'motebed-browser-'));
        this.process = childProcess.spawn(process.env.CHROMIUM || 'chromium', [
            '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync',
            '--disable-background-networking', '--disable-component-update', '--hide-scrollbars',
            '--host-resolver-rules=MAP * ~NOTFOUND', '--remote-debugging-pipe',
            `--user-data-dir=${this.profile}`, ...process.getuid() === 0 ? ['--no-sandbox'] : [],
        ], {stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe']});
        this.waiting = [];
        /** @type {string[]} */
        this.complaints = [];
        let unread = '';
        this.process.stdio[4].setEncoding('utf8').on('data', text => {
            const messages = (unread + text).split('\0');
            unread = messages.pop();
            messages.forEach(message => this.receive(JSON.parse(message)));
        });
    }

    receive({id, result, error, method, params}) {
        if (id !== undefined)
            this.waiting[id - 1](result, error);
        else if (method === 'Page.loadEventFired')
            this.loaded();
        else if (method === 'Network.requestWillBeSent' && params.request.url !== this.address &&
                 !params.request.url.startsWith('data:'))
            this.complaints.push(`a request for ${params.request.url}`);
        else if (['Runtime.exceptionThrown', 'Runtime.consoleAPICalled', 'Log.entryAdded']
            .includes(method))
            this.complaints.push(JSON.stringify(params).slice(0, 500));
    }

    /** @param {string} method */
    send(method, params = {}) {
        return new Promise((resolve, reject) => {
            const id = this.waiting.push(
                (result, error) => error ? reject(new Error(error.message)) : resolve(result));
            this.process.stdio[3].write(
                `${JSON.stringify({id, method, params, sessionId: this.session})}\0`);
        });
    }

    async start() {
        const {targetId} = await this.send('Target.createTarget', {url: 'about:blank'});
        this.session = (await this.send('Target.attachToTarget', {targetId, flatten: true})).sessionId;
        for (const domain of ['Page', 'Runtime', 'Log', 'Network'])
            await this.send(`${domain}.enable`);
        await this.send('Emulation.setDeviceMetricsOverride',
                        {width: WIDTH, height: 1400, deviceScaleFactor: 1, mobile: false});
    }

    /** @param {string} file */
    async open(file) {
        this.complaints = [];
        this.address = url.pathToFileURL(file).href;
        await Promise.all([new Promise(resolve => (this.loaded = resolve)),
                           this.send('Page.navigate', {url: this.address})]);
    }

    /** @param {string} expression */
    async evaluate(expression) {
        const {result, exceptionDetails} = await this.send(
            'Runtime.evaluate', {expression, returnByValue: true, awaitPromise: true});
        assert(!exceptionDetails, result.description);
        return result.value;
    }

    /** Clicks at a share of an element's width.
     * @param {string} id
     * @param {number} share */
    async click(id, share) {
        const box = await this.evaluate(`element('${id}').getBoundingClientRect().toJSON()`);
        const place = {x: box.x + share * box.width, y: box.y + box.height / 2};
        for (const type of ['mousePressed', 'mouseReleased'])
            await this.send('Input.dispatchMouseEvent',
                            {type, ...place, button: 'left', clickCount: 1});
    }

    /** @param {string} file
     * @param {number} height */
    async photograph(file, height) {
        const {data} = await this.send('Page.captureScreenshot', {
            captureBeyondViewport: true, clip: {x: 0, y: 0, width: WIDTH, height, scale: 1}});
        fs.writeFileSync(file, data, 'base64');
    }

    async close() {
        this.session = undefined;
        this.send('Browser.close');
        await new Promise(resolve => this.process.on('exit', resolve));
        fs.rmSync(this.profile, {recursive: true, force: true, maxRetries: 5});
    }
}

/** @param {Browser} browser */
async function tryField(browser) {
    const look = () => browser.evaluate(`({picture: canvas.toDataURL(), step: slider.valueAsNumber,
        seconds: parseFloat(element('clock').textContent.replace(/,/g, '')),
        changes: field.nodes.some(mote => mote.held[0] !== mote.held[field.steps])})`);
    const end = await look();
    await browser.click('time', 0.5);
    const middle = await look();
    assert(Math.abs(middle.seconds - end.seconds / 2) <= end.seconds / 20, 'the clock follows');
    await browser.click('time', 0.001);
    const start = await look();
    assert.strictEqual(start.seconds, 0);
    assert(!end.changes || start.picture !== end.picture, 'the field follows the slider');

    await browser.click('play', 0.5);
    await browser.evaluate('new Promise(done => setInterval(() => slider.value > 0 && done(), 20))');
    await browser.click('play', 0.5);
    assert.strictEqual(await browser.evaluate('element("play").textContent'), 'Play');
    await browser.click('time', 0.999);
    assert.strictEqual((await look()).step, end.step);

    const mote = await browser.evaluate(`{
        const mote = field.nodes[Math.floor(field.nodes.length * 0.75)];
        const at = onScreen(position(mote));
        const box = canvas.getBoundingClientRect();
        ({x: box.x + at.x, y: box.y + at.y, name: mote.role + ' ' + mote.id, label: mote.label});}`);
    await browser.send('Input.dispatchMouseEvent', {type: 'mouseMoved', x: mote.x, y: mote.y});
    const details = await browser.evaluate('!element("details").hidden && element("details").innerText');
    assert(details && details.startsWith(mote.name) && details.includes(mote.label || ''),
           `hovering on ${mote.name} gave ${details}`);
}

/** @param {Browser} browser
 * @param {string} file
 * @param {boolean} pictures */
async function tryReport(browser, file, pictures) {
    await browser.open(file);
    assert.deepStrictEqual(
        await browser.evaluate('[...document.images].filter(i => !i.naturalWidth).map(i => i.alt)'),
        [], 'every figure is a picture that the browser can read');
    assert(await browser.evaluate(`document.documentElement.scrollWidth <= ${WIDTH}`), 'it fits');
    const hasField = await browser.evaluate('!!document.getElementById("field")');
    if (hasField)
        await tryField(browser);
    assert.deepStrictEqual(browser.complaints, []);

    const bottom = selector => browser.evaluate(
        `Math.ceil(document.querySelector('${selector}').getBoundingClientRect().bottom) + 16`);
    if (pictures)
        await browser.photograph(file.replace(/\.html$/, '.png'), await bottom('main'));
    if (pictures && hasField)
        await browser.photograph(file.replace(/\.html$/, '-top.png'), await bottom('#field'));
}

async function main() {
    const files = process.argv.slice(2).filter(word => word !== '--pictures');
    const browser = new Browser();
    setTimeout(() => browser.process.kill(), PATIENCE_MS).unref();
    await browser.start();
    let failed = 0;
    for (const file of files) {
        await tryReport(browser, file, process.argv.includes('--pictures')).catch(error => {
            console.log(`${file}: ${error.message}`);
            failed++;
        });
    }
    await browser.close();
    console.log(`${files.length - failed} passed, ${failed} failed`);
    return failed ? 1 : 0;
}

process.exitCode = 1; // which stands if the browser dies, and leaves nothing to wait for
main().then(status => (process.exitCode = status));
