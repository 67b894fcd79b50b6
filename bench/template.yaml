Parameters:
  Nodes:
    Type: Number
    Default: 10
Resources:
  Cluster:
    Type: AWS::EMR::Cluster
    Properties:
      Name: !Sub ${AWS::StackName}-etl
      ReleaseLabel: emr-7.13.0
      JobFlowRole: EMR_EC2_DefaultRole
      ServiceRole: EMR_DefaultRole
      Applications:
        - Name: Spark
      Instances:
        MasterInstanceGroup:
          InstanceType: m5.xlarge
          InstanceCount: 1
        CoreInstanceGroup:
          InstanceType: m5.4xlarge
          InstanceCount: !Ref Nodes
      Configurations:
        - Classification: spark-defaults
          ConfigurationProperties:
            spark.executor.cores: '5'
            spark.executor.memory: 15g
