# Nodes that solve, one job at a time. On SIGTERM each hands its job back to the queue, so scaling down loses none.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: goop-worker
spec:
  selector:
    matchLabels: {app: goop-worker}
  template:
    metadata:
      labels: {app: goop-worker}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "5080"}
    spec:
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 20
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: goop
          image: goop
          envFrom:
            - configMapRef: {name: goop-settings}
            - secretRef: {name: goop-keys}
          env:
            - {name: Goop__Workers, value: "1"}
          ports:
            - {name: http, containerPort: 5080}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            timeoutSeconds: 5
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
