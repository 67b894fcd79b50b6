import { aws_emr as emr } from 'aws-cdk-lib';
import { FleetCapacity, OnDemandAllocationStrategy, SpotAllocationStrategy, SpotTimeoutAction, WorkerFleet } from './node-props';
import { durationIn } from '../units';

type Resizing = emr.CfnCluster.SpotResizingSpecificationProperty;
type Specifications = Pick<emr.CfnCluster.InstanceFleetConfigProperty, 'launchSpecifications' | 'resizeSpecifications'>;

/** How a fleet gets its instances. There is always a strategy: without one, EMR takes only five types. */
export function fleetSpecifications({ onDemand, spot }: WorkerFleet): Specifications {
  const onDemandStrategy = onDemand?.allocationStrategy ?? OnDemandAllocationStrategy.LOWEST_PRICE;
  const spotStrategy = spot?.allocationStrategy ?? SpotAllocationStrategy.PRICE_CAPACITY_OPTIMIZED;
  const onDemandResizeSpecification = resizing('onDemand', onDemand, onDemandStrategy);
  const spotResizeSpecification = resizing('spot', spot, spotStrategy);
  return {
    launchSpecifications: {
      onDemandSpecification: onDemand && { allocationStrategy: onDemandStrategy },
      spotSpecification: spot && {
        allocationStrategy: spotStrategy,
        timeoutDurationMinutes: durationIn('minutes', 'spot.timeout', spot.timeout, [5, 1440]) ?? 10,
        timeoutAction: spot.timeoutAction ?? SpotTimeoutAction.SWITCH_TO_ON_DEMAND,
      },
    },
    resizeSpecifications: (onDemandResizeSpecification ?? spotResizeSpecification) && { onDemandResizeSpecification, spotResizeSpecification },
  };
}

function resizing(name: string, market: FleetCapacity | undefined, allocationStrategy: string): Resizing | undefined {
  const timeoutDurationMinutes = durationIn('minutes', `${name}.resizeTimeout`, market?.resizeTimeout, [5, 10_080]);
  return timeoutDurationMinutes === undefined ? undefined : { allocationStrategy, timeoutDurationMinutes };
}

export function isPrioritized({ onDemand, spot }: WorkerFleet): boolean {
  return onDemand?.allocationStrategy === OnDemandAllocationStrategy.PRIORITIZED
    || spot?.allocationStrategy === SpotAllocationStrategy.CAPACITY_OPTIMIZED_PRIORITIZED;
}
