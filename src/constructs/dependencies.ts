import { aws_iam as iam } from 'aws-cdk-lib';
import { Dependable, IConstruct, IDependable } from 'constructs';

/** A dependency on the constructs that `find` gives at synthesis, so that those added later count too. */
export function lateDependency(find: () => IConstruct[]): IDependable {
  const dependable = {};
  Dependable.implement(dependable, { get dependencyRoots() { return find(); } });
  return dependable;
}

/** The policies of a role, or the rules of a security group: what a reference to it does not wait for. */
export function attachmentsOf(construct: IConstruct): IDependable {
  if (construct instanceof iam.Policy) return construct;
  return lateDependency(() => construct.node.children.filter((child) => child !== construct.node.defaultChild));
}
