# What all nodes must agree on. Limits and retention go here too.
apiVersion: v1
kind: ConfigMap
metadata:
  name: goop-settings
data:
  Goop__Nats__Url: nats://goop-nats:4222
  Goop__Nats__Replicas: "3"
