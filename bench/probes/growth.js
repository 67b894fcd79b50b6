// node growth.js OUTDIR CLUSTERS STEPS: each cluster in its own stack. One is synthesized first, so that loading modules is not timed.
const { synthesize } = require('./app');
const { addCluster } = require('./cluster');
const { report } = require('./report');

const [outdir, clusters, steps] = process.argv.slice(2);
synthesize({ outdir, validation: 'false' }, (stack, vpc) => addCluster(stack, vpc, 1));
report(() => synthesize({ outdir, validation: 'false', stacks: Number(clusters) }, (stack, vpc) => addCluster(stack, vpc, Number(steps))));
