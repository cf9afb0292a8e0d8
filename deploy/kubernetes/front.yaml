# Nodes that only serve HTTP. Point an ingress at the service, with a read timeout above 60 s for ?wait.
apiVersion: v1
kind: Service
metadata:
  name: goop
spec:
  selector: {app: goop-front}
  ports:
    - {name: http, port: 80, targetPort: http}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: goop-front
spec:
  replicas: 2
  selector:
    matchLabels: {app: goop-front}
  template:
    metadata:
      labels: {app: goop-front}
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
            - {name: Goop__Workers, value: "0"}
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
            requests: {cpu: 250m, memory: 512Mi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          # Requests keep coming for a moment after a pod is told to stop.
          lifecycle:
            preStop:
              exec: {command: [sleep, "5"]}
