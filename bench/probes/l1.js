// node l1.js OUTDIR VALIDATION TEMPLATE: the template's resources from aws-cdk-lib's L1 classes, without loading this library.
const fs = require('node:fs');
const cdk = require('aws-cdk-lib');
const { synthesize } = require('./app');
const { report } = require('./report');

const FREE_FORM = /^(ConfigurationProperties|SecurityConfiguration|.*PolicyDocument)$/;

/** CloudFormation's names as the L1s spell them: SSEAlgorithm is sseAlgorithm, and SizeInGB sizeInGb. */
function camelCase(name) {
  const words = name.replace(/[A-Z]{2,}(?![a-z])/g, (capitals) => capitals[0] + capitals.slice(1).toLowerCase());
  return words[0].toLowerCase() + words.slice(1);
}

function toProps(value) {
  if (Array.isArray(value)) return value.map(toProps);
  if (typeof value !== 'object') return value;
  if (/^(Ref$|Fn::)/.test(Object.keys(value)[0])) return cdk.Token.asString(value);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [camelCase(key), FREE_FORM.test(key) ? member : toProps(member)]));
}

function addResources(stack, resources) {
  for (const [id, { Type, Properties, ...attributes }] of Object.entries(resources).filter(([name]) => !name.startsWith('Vpc'))) {
    const [, service, name] = Type.split('::');
    const resource = new cdk[`aws_${service.toLowerCase()}`][`Cfn${name}`](stack, id, toProps(Properties ?? {}));
    for (const [key, value] of Object.entries(attributes)) resource.addOverride(key, value);
  }
}

const [outdir, validation, template] = process.argv.slice(2);
report(() => synthesize({ outdir, validation }, (stack) => addResources(stack, JSON.parse(fs.readFileSync(template, 'utf8')).Resources)));
