import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { launchChromium } from './chromium';
import { PICTURE_FILE } from '../../../scripts/plan-picture';
import { emrSpark } from '../../cli/emr-spark';

const TEN = '--instance-type m5.4xlarge --count 10';
const CLUSTERS = [
  '--instance-type m5.xlarge --count 1',
  TEN,
  `${TEN} --deploy-mode client --strategy tiny --conf spark.app.name=${'long'.repeat(20)}`,
  '--instance-type r7i.48xlarge --count 2000 --task m6g.4xlarge:25 --concurrent-applications 3 --off-heap-memory 2g --pyspark-memory 1g',
];

let browser: Browser;
let folder: string;

beforeAll(async () => {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'emr-spark-report-'));
  browser = await launchChromium();
}, 600_000);

afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
});

afterAll(async () => {
  await browser?.close();
  fs.rmSync(folder, { recursive: true, force: true });
});

/** Opens a file, which must load nothing else and log nothing. */
async function open(file: string, options: BrowserContextOptions = {}) {
  const page = await browser.newPage({ offline: true, ...options });
  const events: string[] = [];
  page.on('request', (request) => events.push(request.url()));
  page.on('console', (message) => events.push(message.text()));
  await page.goto(pathToFileURL(file).href);
  expect(events).toEqual([pathToFileURL(file).href]);
  return page;
}

async function openReport(flags: string | readonly string[], options?: BrowserContextOptions) {
  const { stdout, stderr } = await emrSpark(['size', '--format', 'html', ...(typeof flags === 'string' ? flags.split(' ') : flags)]);
  expect(stderr).toBe('');
  const file = path.join(folder, 'plan.html');
  fs.writeFileSync(file, stdout);
  return open(file, options);
}

async function widthsOf(page: Page, selector: string) {
  return page.locator(selector).evaluateAll((shapes: any[]) => shapes.map((shape): number => shape.getBBox().width));
}

/** The labels that show and are wider than their block. */
async function spillingLabels(page: Page) {
  return page.locator('.label').evaluateAll((labels: any[]) => labels
    .filter((label) => label.getBoundingClientRect().width > label.previousElementSibling.getBoundingClientRect().width)
    .map((label) => label.textContent));
}

function luminance(colour: string) {
  const [red, green, blue] = colour.match(/[\d.]+/g)!.map((value) => Number(value) / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** WCAG's contrast ratio. */
function contrast(colours: readonly string[]) {
  const [darker, lighter] = colours.map(luminance).sort((a, b) => a - b);
  return (lighter + 0.05) / (darker + 0.05);
}

async function stylesOf(page: Page, selector: string, property: string) {
  const values = await page.locator(selector).evaluateAll(
    (elements: any[], name) => elements.map((element): string => element.ownerDocument.defaultView.getComputedStyle(element)[name]), property);
  return [...new Set(values)];
}

test('the picture has every node, executor and driver of the plan', async () => {
  const page = await openReport(TEN);
  expect(await page.title()).toBe('29 executors (5 cores, 16088 MiB heap): 145 task slots');
  expect(await page.locator('.tile').count()).toBe(10);
  expect(await page.locator('.tile .executor').count()).toBe(29);
  expect(await page.locator('.tile .master').count()).toBe(1);
  expect(await page.locator('#cluster figcaption').allTextContents()).toEqual(['1 node with 2 executors and the driver', '9 nodes with 3 executors']);
});

test('the inside of an executor is drawn to scale', async () => {
  const page = await openReport(TEN);
  const sizesMiB = [4736, 4736, 6316, 300, 3016];
  expect(await page.locator('#executor dt').allTextContents()).toEqual(['execution', 'storage', 'user', 'reserved', 'overhead']);
  expect(await page.locator('#executor .amount').allTextContents()).toEqual(sizesMiB.map((sizeMiB) => `${sizeMiB} MiB`));
  const barPx = (await page.locator('#executor .bar').boundingBox())!.width;
  expect(await widthsOf(page, '#executor .block')).toEqual(sizesMiB.map((sizeMiB) => expect.closeTo((barPx * sizeMiB) / 19104, 0)));
});

test('2000 nodes are a few boxes and a count', async () => {
  const page = await openReport('--instance-type m5.4xlarge --count 2000');
  expect(await page.locator('.tile').count()).toBe(11);
  expect(await page.locator('.more').allTextContents()).toEqual(['+ 1989 more']);
});

test.each(CLUSTERS)('nothing spills at any width: %s', async (flags) => {
  const page = await openReport(flags);
  for (const width of [320, 688, 690, 1280]) {
    await page.setViewportSize({ width, height: 800 });
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
    expect(await spillingLabels(page)).toEqual([]);
  }
});

test.each(['light', 'dark'] as const)('all text has a contrast of 4.5 or more in %s mode', async (colorScheme) => {
  const page = await openReport(CLUSTERS[3], { colorScheme });
  const [background] = await stylesOf(page, 'body', 'backgroundColor');
  expect(luminance(background) < 0.5).toBe(colorScheme === 'dark');
  const [ink] = await stylesOf(page, '.label', 'fill');
  const pairs = [
    ...(await stylesOf(page, 'main :not(svg, svg *)', 'color')).map((colour) => [colour, background]),
    ...(await stylesOf(page, '.block', 'fill')).map((fill) => [ink, fill]),
  ];
  expect(pairs.length).toBeGreaterThan(10);
  expect(pairs.filter((pair) => contrast(pair) < 4.5)).toEqual([]);
});

test("users' text stays text", async () => {
  const [key, value] = ['spark.<b>bold</b>', '</td><script>document.title = 1</script><img src="x.png"> &amp; "é"'];
  const page = await openReport([...TEN.split(' '), '--conf', `${key}=${value}`, '--conf', 'spark.executor.resource.<i>.amount=1']);
  expect(await page.locator('#settings tr').first().locator('> *').allTextContents()).toEqual([key, value]);
  expect(await page.locator('.warning').textContent()).toContain('spark.executor.resource.<i>.amount');
  expect(await page.locator('script, img, i, #settings b').count()).toBe(0);
});

test("the README's picture is a valid image that holds all its text", async () => {
  const page = await open(PICTURE_FILE);
  expect(await page.locator('parsererror').count()).toBe(0);
  expect(await spillingLabels(page)).toEqual([]);
  const rightEdges = await page.locator('text').evaluateAll((texts: any[]) => texts.map((each): number => each.getBoundingClientRect().right));
  expect(Math.max(...rightEdges)).toBeLessThan((await page.locator('.page').boundingBox())!.width);
});
