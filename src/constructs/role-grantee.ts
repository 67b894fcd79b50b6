import { Stack, aws_iam as iam } from 'aws-cdk-lib';
import { Construct, IConstruct } from 'constructs';

/** What to grant to, and then to depend on. */
export type RoleGrantee = iam.IGrantable & IConstruct;

/** The role, or a policy for it if it belongs to another stack: its own policy could not name our resources without a cycle. */
export function granteeFor(scope: Construct, id: string, role: iam.IRole): RoleGrantee {
  return Stack.of(role) === Stack.of(scope) ? role : new iam.Policy(scope, id, { roles: [role] });
}
