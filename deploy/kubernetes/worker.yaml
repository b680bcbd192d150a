apiVersion: apps/v1
kind: Deployment
metadata:
  name: colonnade-worker
spec:
  # The autoscaler sets the replicas.
  selector:
    matchLabels:
      app.kubernetes.io/component: worker
  template:
    metadata:
      labels:
        app.kubernetes.io/component: worker
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: worker
          image: colonnade
          args:
            - worker
            - --coordinator=colonnade:7400
            - --tls-ca=/secrets/ca.crt
            - --token-file=/secrets/token
            - --http=:7402
            - --log-format=json
          ports:
            - name: http
              containerPort: 7402
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          # A worker is ready while it is connected, so a rollout stops at one
          # that cannot join.
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          # A worker takes its threads and its memory budget from the limits.
          resources:
            requests: {cpu: "2", memory: 4Gi}
            limits: {cpu: "2", memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: secrets
              mountPath: /secrets
              readOnly: true
      volumes:
        - name: secrets
          secret:
            secretName: colonnade-worker
            defaultMode: 0440
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: colonnade-worker
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: colonnade-worker
  minReplicas: 1
  maxReplicas: 16
  # One busy thread of two is below the target, so a lone root node adds no
  # workers that would sit idle.
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 70
