// node construct.js OUTDIR VALIDATION: one SparkCluster with one step.
const { synthesize } = require('./app');
const { addCluster } = require('./cluster');
const { report } = require('./report');

const [outdir, validation] = process.argv.slice(2);
report(() => synthesize({ outdir, validation }, (stack, vpc) => addCluster(stack, vpc, 1)));
