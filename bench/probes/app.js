const { App, Stack, aws_ec2: ec2 } = require('aws-cdk-lib');

/** Synthesizes stacks that each hold a VPC and whatever `fill` adds, with or without CDK's built-in template validation. */
exports.synthesize = ({ outdir, validation, stacks = 1 }, fill) => {
  process.env.CDK_VALIDATION = validation;
  const app = new App({ outdir, analyticsReporting: false });
  for (let index = 0; index < stacks; index++) {
    const stack = new Stack(app, `Bench${index || ''}`);
    fill(stack, new ec2.Vpc(stack, 'Vpc', { maxAzs: 1 }));
  }
  app.synth();
};
