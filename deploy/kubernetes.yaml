# Two replicas on a PostgreSQL database of your own, under /capacity. Set the image, the host and the pod network below, and then:
#
#   kubectl create secret generic feasibility --from-literal=postgres='Host=...;Database=...;Username=...;Password=...' \
#       --from-literal=api-key="$(openssl rand -hex 24)"
#   kubectl apply -f deploy/kubernetes.yaml

apiVersion: apps/v1
kind: Deployment
metadata:
  name: feasibility
spec:
  replicas: 2
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  selector:
    matchLabels: { app: feasibility }
  template:
    metadata:
      labels: { app: feasibility }
    spec:
      automountServiceAccountToken: false
      # The pause before stopping, and the 30 seconds that the service gives to requests in flight.
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: feasibility }
      containers:
        - name: service
          image: feasibility-service:1.1.0
          ports:
            - { name: http, containerPort: 8080 }
          env:
            - name: ConnectionStrings__Postgres
              valueFrom:
                secretKeyRef: { name: feasibility, key: postgres }
            - name: Auth__ApiKeys__0__Key
              valueFrom:
                secretKeyRef: { name: feasibility, key: api-key }
            - { name: Auth__ApiKeys__0__Access, value: write }
            - { name: Auth__Mode, value: ApiKey }
            - { name: Gateway__PathBase, value: /capacity }
            - { name: Gateway__KnownNetworks__0, value: 10.0.0.0/8 }
          resources:
            requests: { cpu: "1", memory: 1Gi }
            limits: { memory: 1Gi }
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          lifecycle:
            # Lets the ingress drop the pod before it stops listening.
            preStop:
              exec: { command: [sleep, "5"] }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: tmp, emptyDir: {} }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: feasibility
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: feasibility }
---
apiVersion: v1
kind: Service
metadata:
  name: feasibility
spec:
  selector: { app: feasibility }
  ports:
    - { name: http, port: 80, targetPort: http }
---
# The controller must pass paths on as they were sent, %2F included, and allow bodies of 64 MB and answers after 180 seconds.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: feasibility
spec:
  tls:
    - { hosts: [feasibility.example.com], secretName: feasibility-tls }
  rules:
    - host: feasibility.example.com
      http:
        paths:
          - path: /capacity
            pathType: Prefix
            backend:
              service:
                name: feasibility
                port: { name: http }
